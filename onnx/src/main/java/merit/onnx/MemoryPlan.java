package merit.onnx;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import merit.onnx.fixed.FixedKernel;
import merit.onnx.fixed.FixedTensor;
import merit.onnx.fixed.Format;
import merit.onnx.layer.Buffer;
import merit.ref.BadInputException;
import merit.ref.tensor.Tensor;

/**
 * Places the weights first and the other tensors behind them. Those go in by falling size, each at
 * the lowest offset that no tensor alive at the same time holds.
 */
final class MemoryPlan {
  /** A line of the widest bus, so that no two tensors share one. */
  private static final int ALIGNMENT = 64;

  private static final long LARGEST_BYTES = 1L << 31;

  /** The first and last kernels during which a tensor must keep its values. */
  private record Life(int first, int last) {
    Life join(Life other) {
      return new Life(Math.min(first, other.first), Math.max(last, other.last));
    }

    boolean overlaps(Life other) {
      return first <= other.last && other.first <= last;
    }
  }

  private final Map<FixedTensor, Long> constants = new HashMap<>();
  private final Map<Buffer, Long> variables = new HashMap<>();
  private final Map<Buffer, Life> lives = new LinkedHashMap<>();
  private long weightBytes;
  private long bytes;

  MemoryPlan(List<FixedKernel> kernels, List<Buffer> inputs, Set<Buffer> outputs) {
    inputs.forEach(input -> lives.put(input, new Life(0, 0)));
    for (int time = 0; time < kernels.size(); time++) {
      for (FixedTensor tensor : kernels.get(time).tensors().values()) {
        if (!tensor.buffer().isConstant()) {
          lives.merge(tensor.buffer(), new Life(time, time), Life::join);
        } else if (constants.putIfAbsent(tensor, weightBytes) == null) {
          weightBytes += size(tensor.buffer());
        }
      }
    }
    Life end = new Life(kernels.size(), kernels.size());
    outputs.forEach(output -> lives.merge(output, end, Life::join));
    bytes = weightBytes;
    lives.keySet().stream()
        .sorted(Comparator.comparingInt(Buffer::elements).reversed())
        .forEachOrdered(this::place);
    if (bytes > LARGEST_BYTES) {
      throw new BadInputException(
          "the network needs %d bytes of memory; the limit is %d".formatted(bytes, LARGEST_BYTES));
    }
  }

  long bytes() {
    return bytes;
  }

  long offset(FixedTensor tensor) {
    return Objects.requireNonNull(constants.getOrDefault(tensor, variables.get(tensor.buffer())));
  }

  Tensor weights() {
    Tensor image = Tensor.zeros(List.of((int) (weightBytes / Short.BYTES)));
    constants.forEach(
        (tensor, offset) -> {
          double[] values = tensor.buffer().values();
          int start = (int) (offset / Short.BYTES);
          for (int at = 0; at < values.length; at++) {
            image.data()[start + at] = Format.toShort(values[at], tensor.fraction());
          }
        });
    return image;
  }

  private void place(Buffer buffer) {
    List<Map.Entry<Buffer, Long>> inTheWay =
        variables.entrySet().stream()
            .filter(placed -> life(placed.getKey()).overlaps(life(buffer)))
            .sorted(Map.Entry.comparingByValue())
            .toList();
    long offset = weightBytes;
    for (Map.Entry<Buffer, Long> placed : inTheWay) {
      if (offset + size(buffer) > placed.getValue()) {
        offset = Math.max(offset, placed.getValue() + size(placed.getKey()));
      }
    }
    variables.put(buffer, offset);
    bytes = Math.max(bytes, offset + size(buffer));
  }

  private Life life(Buffer buffer) {
    return Objects.requireNonNull(lives.get(buffer));
  }

  private static long size(Buffer buffer) {
    return ((long) buffer.elements() * Short.BYTES + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  }
}
