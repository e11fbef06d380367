package merit.compiler.network;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import merit.ref.BadInputException;

/**
 * Gives every tensor a place in one block of DRAM: first the constants, and then the others by
 * falling size, each at the lowest offset that no tensor alive at the same time holds. A host can
 * run the launches one by one on these places.
 */
public final class DramLayout {
  /** A line of the widest bus, so that no two tensors share one. */
  public static final int ALIGNMENT = 64;

  private static final long LARGEST_BYTES = (1L << 31) - ALIGNMENT;

  private final Map<FlowTensor, Long> offsets = new LinkedHashMap<>();
  private final long constantBytes;
  private long bytes;

  /** {@code longer} has further launches during which some tensors must keep their places. */
  public DramLayout(Dataflow flow, Map<FlowTensor, Span> longer) {
    Map<FlowTensor, Span> lives = flow.lives();
    longer.forEach((tensor, life) -> lives.merge(tensor, life, Span::hull));
    Span always = new Span(0, flow.launches().size() + 1);
    for (FlowTensor input : flow.inputs()) {
      lives.merge(input, flow.keepsPorts() ? always : Span.at(0), Span::hull);
    }
    for (FlowTensor output : flow.outputs()) {
      lives.merge(output, flow.keepsPorts() ? always : Span.at(always.end() - 1), Span::hull);
    }
    lives.keySet().stream().filter(FlowTensor::isConstant).forEach(tensor -> put(tensor, bytes));
    constantBytes = bytes;
    lives.keySet().removeIf(FlowTensor::isConstant);
    lives.keySet().stream()
        .sorted(Comparator.comparingLong(FlowTensor::bytes).reversed())
        .forEachOrdered(tensor -> put(tensor, lowestGap(tensor, lives)));
    if (bytes > LARGEST_BYTES) {
      throw new BadInputException(
          "the tensors need %d bytes of memory; the limit is %d".formatted(bytes, LARGEST_BYTES));
    }
  }

  public static long aligned(long size) {
    return (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  }

  public long bytes() {
    return bytes;
  }

  public long constantBytes() {
    return constantBytes;
  }

  public long offset(FlowTensor tensor) {
    return Objects.requireNonNull(offsets.get(tensor), tensor.name());
  }

  /** The start of the block, which is written once and never changes. */
  public byte[] constants() {
    byte[] image = new byte[(int) constantBytes];
    offsets.forEach(
        (tensor, offset) -> {
          if (tensor.isConstant()) {
            byte[] packed = tensor.values().toBytes();
            System.arraycopy(packed, 0, image, offset.intValue(), packed.length);
          }
        });
    return image;
  }

  private void put(FlowTensor tensor, long offset) {
    offsets.put(tensor, offset);
    bytes = Math.max(bytes, offset + aligned(tensor.bytes()));
  }

  private long lowestGap(FlowTensor tensor, Map<FlowTensor, Span> lives) {
    Span life = Objects.requireNonNull(lives.get(tensor));
    List<Map.Entry<FlowTensor, Long>> inTheWay =
        offsets.entrySet().stream()
            .filter(placed -> lives.getOrDefault(placed.getKey(), Span.EMPTY).overlaps(life))
            .sorted(Map.Entry.comparingByValue())
            .toList();
    long offset = constantBytes;
    for (Map.Entry<FlowTensor, Long> placed : inTheWay) {
      if (offset + aligned(tensor.bytes()) > placed.getValue()) {
        offset = Math.max(offset, placed.getValue() + aligned(placed.getKey().bytes()));
      }
    }
    return offset;
  }
}
