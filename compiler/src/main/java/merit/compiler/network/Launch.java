package merit.compiler.network;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.TensorDecl;
import merit.ref.lang.KernelPrinter;

/**
 * One kernel of a {@link Dataflow}.
 *
 * @param name safe to use as the name of a file or in C
 * @param nodes the nodes of the model, or the nests of the file, that it computes
 * @param tensors what stands behind each name that the kernel declares
 */
public record Launch(
    String name,
    List<Origin> nodes,
    String source,
    Kernel kernel,
    Map<String, FlowTensor> tensors) {

  /** For a kernel that has no text of its own. */
  public static Launch printed(
      String name, List<Origin> nodes, Kernel kernel, Map<String, FlowTensor> tensors) {
    String source = Origin.comments(nodes) + KernelPrinter.print(kernel);
    return new Launch(name, nodes, source, kernel, tensors);
  }

  public FlowTensor tensor(TensorDecl declared) {
    return Objects.requireNonNull(tensors.get(declared.name()), declared.name());
  }

  public List<FlowTensor> read() {
    return kernel.inputs().stream().map(this::tensor).distinct().toList();
  }

  public List<FlowTensor> written() {
    return kernel.outputs().stream().map(this::tensor).distinct().toList();
  }

  public List<FlowTensor> used() {
    return kernel.tensors().stream().map(this::tensor).distinct().toList();
  }
}
