package merit.onnx;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import merit.compiler.CompiledKernel;
import merit.compiler.network.Launch;
import merit.onnx.model.Softmax;
import merit.ref.BadInputException;
import merit.ref.kernel.Kernel;
import merit.ref.tensor.Tensor;
import org.jspecify.annotations.Nullable;

/**
 * A model as kernels over one block of memory. All offsets count bytes from the block's start.
 *
 * @param weights the start of the block, which is written once and never changes
 * @param frozen the inputs whose values were built into the kernels, and which have no port
 */
public record Network(
    int accBits,
    List<Launch> launches,
    List<Port> inputs,
    List<Port> outputs,
    Tensor weights,
    long memoryBytes,
    List<String> frozen) {

  /**
   * Where the host writes an input or reads an output. Its 16-bit values are the real ones times
   * 2^fraction. An input's place is reused, so it must be written before every run.
   */
  public record Port(
      String name, List<Integer> shape, int fraction, long offset, @Nullable Softmax softmax) {
    /** The shape of some samples, one after another along the first axis. */
    public List<Integer> shape(int samples) {
      if (samples == 1) {
        return shape;
      }
      List<Integer> stacked = new ArrayList<>(shape.isEmpty() ? List.of(1) : shape);
      stacked.set(0, Math.multiplyExact(stacked.get(0), samples));
      return stacked;
    }
  }

  /** Each kernel compiled for a build, by name. One message lists all that do not fit it. */
  public Map<String, CompiledKernel> compile(Function<Kernel, CompiledKernel> compiler) {
    Map<String, CompiledKernel> compiled = new LinkedHashMap<>();
    List<String> faults = new ArrayList<>();
    for (Launch launch : launches) {
      try {
        compiled.put(launch.name(), compiler.apply(launch.kernel()));
      } catch (BadInputException e) {
        faults.add("node " + launch.nodes().get(0) + ": " + e.getMessage());
      }
    }
    if (!faults.isEmpty()) {
      throw new BadInputException("this build cannot run:\n  " + String.join("\n  ", faults));
    }
    return compiled;
  }

  /** The points of all kernels' index spaces, for one sample. */
  public long operations() {
    return launches.stream().mapToLong(launch -> launch.kernel().operations()).sum();
  }
}
