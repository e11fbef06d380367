package merit.compiler.network;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import merit.ref.golden.GoldenModel;
import merit.ref.kernel.Kernel;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;

/** Keeps a network's memory in an array, laid out as on the device, and runs kernels on copies. */
public final class HostEngine implements NetworkEngine {
  /** Runs a kernel into the outputs. It must leave alone the elements that are never stored. */
  public interface Executor {
    Figures run(Kernel kernel, Map<String, Tensor> inputs, Map<String, Tensor> outputs);
  }

  private final byte[] memory;
  private final Executor executor;

  public HostEngine(long memoryBytes, Executor executor) {
    memory = new byte[Math.toIntExact(memoryBytes)];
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
  public void write(long offset, Tensor tensor) {
    byte[] bytes = tensor.toBytes();
    System.arraycopy(bytes, 0, memory, (int) offset, bytes.length);
  }

  @Override
  public Tensor read(long offset, List<Integer> shape, ElementType type) {
    Tensor tensor = Tensor.zeros(shape, type);
    tensor.setBytes(0, tensor.size(), ByteBuffer.wrap(memory).position((int) offset));
    return tensor;
  }

  @Override
  public Figures run(Launch launch) {
    Kernel kernel = launch.kernel();
    Map<String, Tensor> outputs = read(launch, kernel.outputs());
    Figures figures = executor.run(kernel, read(launch, kernel.inputs()), outputs);
    outputs.forEach((name, tensor) -> write(launch.offset(name), tensor));
    return figures;
  }
}
