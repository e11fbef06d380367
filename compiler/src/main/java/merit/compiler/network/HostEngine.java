package merit.compiler.network;

import java.util.Arrays;
import java.util.Map;
import merit.ref.golden.GoldenModel;
import merit.ref.kernel.Kernel;
import merit.ref.tensor.Tensor;

/** Keeps a network's memory in an array, laid out as on the device, and runs kernels on copies. */
public final class HostEngine implements NetworkEngine {
  /** Runs a kernel into the outputs. It must leave alone the elements that are never stored. */
  public interface Executor {
    Figures run(Kernel kernel, Map<String, Tensor> inputs, Map<String, Tensor> outputs);
  }

  private final short[] memory;
  private final Executor executor;

  public HostEngine(long memoryBytes, Executor executor) {
    memory = new short[word(memoryBytes)];
    this.executor = executor;
  }

  /** The golden model, which also counts the values that lost bits. */
  public static HostEngine golden(long memoryBytes, int accBits) {
    return new HostEngine(
        memoryBytes,
        (kernel, inputs, outputs) ->
            Figures.of(GoldenModel.runInto(kernel, accBits, inputs, outputs).warnings()));
  }

  @Override
  public void write(long offset, short[] values) {
    System.arraycopy(values, 0, memory, word(offset), values.length);
  }

  @Override
  public short[] read(long offset, int count) {
    return Arrays.copyOfRange(memory, word(offset), word(offset) + count);
  }

  @Override
  public Figures run(Launch launch) {
    Kernel kernel = launch.kernel();
    Map<String, Tensor> outputs = read(launch, kernel.outputs());
    Figures figures = executor.run(kernel, read(launch, kernel.inputs()), outputs);
    outputs.forEach((name, tensor) -> write(launch.offset(name), tensor.data()));
    return figures;
  }

  private static int word(long offset) {
    return Math.toIntExact(offset / Short.BYTES);
  }
}
