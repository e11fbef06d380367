package merit.onnx;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import merit.compiler.CompiledKernel;
import merit.compiler.network.Launch;
import merit.ref.kernel.Kernel;
import merit.ref.tensor.Tensor;

/**
 * A model as kernels over one block of memory. All offsets count bytes from the block's start.
 *
 * @param weights the bytes at the start of the block, which are written once and never change
 * @param frozen the inputs whose values were built into the kernels, and which have no port
 * @param plain the same with plain ports only, and with kernels at both ends that convert
 */
public record Network(
    int accBits,
    Program program,
    Program plain,
    Tensor weights,
    long memoryBytes,
    List<String> frozen,
    Reference reference) {

  public List<Port> inputs() {
    return program.inputs();
  }

  public List<Launch> launches() {
    return program.launches();
  }

  public List<Port> outputs() {
    return program.outputs();
  }

  /** Each kernel compiled for a build, by name. One message lists all that do not fit it. */
  public Map<String, CompiledKernel> compile(Function<Kernel, CompiledKernel> compiler) {
    return program.compile(compiler, done -> {});
  }

  /** The points of all kernels' index spaces, for one sample. */
  public long operations() {
    return launches().stream().mapToLong(launch -> launch.kernel().operations()).sum();
  }
}
