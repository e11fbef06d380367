package merit.compiler.network;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import merit.ref.golden.GoldenModel;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.TensorDecl;
import merit.ref.tensor.Tensor;

/** Runs the kernels one by one on whole tensors. It knows no plan, and so can check one. */
public final class HostEngine implements NetworkEngine {
  /** Runs a kernel into the outputs. It must leave alone the elements that are never stored. */
  public interface Executor {
    Figures run(Kernel kernel, Map<String, Tensor> inputs, Map<String, Tensor> outputs);
  }

  private final Dataflow flow;
  private final Executor executor;
  private final Map<FlowTensor, Tensor> held = new HashMap<>();

  public HostEngine(Dataflow flow, Executor executor) {
    this.flow = flow;
    this.executor = executor;
  }

  /** The golden model, which also counts the values that lost bits. */
  public static HostEngine golden(Dataflow flow, int accBits) {
    return new HostEngine(
        flow,
        (kernel, inputs, outputs) ->
            Figures.of(GoldenModel.runInto(kernel, accBits, inputs, outputs).warnings()));
  }

  @Override
  public void write(FlowTensor input, Tensor data) {
    held.put(input, data);
  }

  @Override
  public List<Figures> run() {
    Map<FlowTensor, Span> lives = flow.lives();
    List<Figures> figures = new ArrayList<>();
    for (Launch launch : flow.launches()) {
      figures.add(run(launch));
      lives.forEach(
          (tensor, life) -> {
            if (life.end() == figures.size() && flow.isInner(tensor)) {
              held.remove(tensor);
            }
          });
    }
    return figures;
  }

  /** Runs one launch, and keeps all that it stores. */
  public Figures run(Launch launch) {
    Kernel kernel = launch.kernel();
    return executor.run(kernel, seen(launch, kernel.inputs()), seen(launch, kernel.outputs()));
  }

  @Override
  public Tensor read(FlowTensor tensor) {
    List<Integer> flat = List.of(tensor.elements());
    Tensor data =
        tensor.isConstant()
            ? tensor.values()
            : held.computeIfAbsent(tensor, unused -> Tensor.zeros(flat, tensor.type()));
    return data.reshaped(flat);
  }

  @Override
  public long memoryBytes() {
    return new DramLayout(flow, Map.of()).bytes();
  }

  private Map<String, Tensor> seen(Launch launch, List<TensorDecl> declared) {
    Map<String, Tensor> tensors = new HashMap<>();
    declared.forEach(
        one -> tensors.put(one.name(), read(launch.tensor(one)).reshaped(one.shape())));
    return tensors;
  }
}
