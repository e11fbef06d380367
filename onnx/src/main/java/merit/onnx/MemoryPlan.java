package merit.onnx;

import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import merit.onnx.fixed.FixedKernel;
import merit.onnx.fixed.FixedTensor;
import merit.onnx.layer.Buffer;
import merit.ref.BadInputException;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;

/**
 * Places the weights first and the other tensors behind them. Those go in by falling size, each at
 * the lowest offset that no tensor alive at the same time holds.
 */
final class MemoryPlan {
  /** A line of the widest bus, so that no two tensors share one. */
  private static final int ALIGNMENT = 64;

  private static final long LARGEST_BYTES = (1L << 31) - ALIGNMENT;

  /** The first and last kernels during which a tensor must keep its values. */
  private record Life(int first, int last) {
    Life join(Life other) {
      return new Life(Math.min(first, other.first), Math.max(last, other.last));
    }

    boolean overlaps(Life other) {
      return first <= other.last && other.first <= last;
    }
  }

  private final IdentityHashMap<Tensor, Long> constants = new IdentityHashMap<>();
  private final Map<Buffer, Long> offsets = new HashMap<>();
  private final Map<Buffer, Long> sizes = new HashMap<>();
  private final Map<Buffer, Life> lives = new LinkedHashMap<>();
  private long weightBytes;
  private long bytes;

  /** The plan suits a host that runs the converters at both ends, and one that leaves them out. */
  MemoryPlan(PlainPorts inputs, List<FixedKernel> network, PlainPorts outputs) {
    List<FixedKernel> kernels =
        Stream.of(inputs.converters, network, outputs.converters).flatMap(List::stream).toList();
    for (Map<String, PlainPorts.Site> form : List.of(inputs.twins, inputs.sites)) {
      PlainPorts.tensors(form).forEach(input -> use(input, 0));
    }
    for (int time = 0; time < kernels.size(); time++) {
      for (FixedTensor tensor : kernels.get(time).tensors().values()) {
        if (tensor instanceof FixedTensor.Known known) {
          constants.put(known.values(), weightBytes);
          weightBytes += aligned((long) known.values().size() * known.values().type().bytes());
        } else {
          use((FixedTensor.Variable) tensor, time);
        }
      }
    }
    for (Map<String, PlainPorts.Site> form : List.of(outputs.twins, outputs.sites)) {
      PlainPorts.tensors(form).forEach(output -> use(output, kernels.size()));
    }

    bytes = weightBytes;
    lives.keySet().stream()
        .sorted(Comparator.comparingLong(this::size).reversed())
        .forEachOrdered(this::place);
    if (bytes > LARGEST_BYTES) {
      throw new BadInputException(
          "the network needs %d bytes of memory; the limit is %d".formatted(bytes, LARGEST_BYTES));
    }
  }

  long bytes() {
    return bytes;
  }

  long offset(Buffer buffer) {
    return Objects.requireNonNull(offsets.get(buffer));
  }

  long offset(FixedTensor tensor) {
    return tensor instanceof FixedTensor.Known known
        ? Objects.requireNonNull(constants.get(known.values()))
        : offset(((FixedTensor.Variable) tensor).buffer());
  }

  /** As bytes. */
  Tensor weights() {
    Tensor image = Tensor.zeros(List.of((int) weightBytes), ElementType.UINT8);
    constants.forEach(
        (tensor, offset) -> {
          byte[] packed = tensor.toBytes();
          image.setBytes(offset.intValue(), packed.length, ByteBuffer.wrap(packed));
        });
    return image;
  }

  private void use(FixedTensor.Variable tensor, int time) {
    sizes.put(tensor.buffer(), aligned(tensor.bytes()));
    lives.merge(tensor.buffer(), new Life(time, time), Life::join);
  }

  private void place(Buffer buffer) {
    List<Map.Entry<Buffer, Long>> inTheWay =
        offsets.entrySet().stream()
            .filter(placed -> life(placed.getKey()).overlaps(life(buffer)))
            .sorted(Map.Entry.comparingByValue())
            .toList();
    long offset = weightBytes;
    for (Map.Entry<Buffer, Long> placed : inTheWay) {
      if (offset + size(buffer) > placed.getValue()) {
        offset = Math.max(offset, placed.getValue() + size(placed.getKey()));
      }
    }
    offsets.put(buffer, offset);
    bytes = Math.max(bytes, offset + size(buffer));
  }

  private Life life(Buffer buffer) {
    return Objects.requireNonNull(lives.get(buffer));
  }

  private long size(Buffer buffer) {
    return Objects.requireNonNull(sizes.get(buffer));
  }

  private static long aligned(long size) {
    return (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  }
}
