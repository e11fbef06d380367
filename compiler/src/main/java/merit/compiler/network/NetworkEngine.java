package merit.compiler.network;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import merit.ref.kernel.TensorDecl;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;

/** Runs the kernels of one network on a block of memory that keeps its contents between them. */
public interface NetworkEngine extends AutoCloseable {
  void write(long offset, Tensor tensor);

  Tensor read(long offset, List<Integer> shape, ElementType type);

  /** Copies of some of a kernel's tensors, as they are in memory now. */
  default Map<String, Tensor> read(Launch launch, List<TensorDecl> declared) {
    Map<String, Tensor> tensors = new HashMap<>();
    for (TensorDecl tensor : declared) {
      tensors.put(tensor.name(), read(launch.offset(tensor.name()), tensor.shape(), tensor.type()));
    }
    return tensors;
  }

  Figures run(Launch launch);

  @Override
  default void close() {}
}
