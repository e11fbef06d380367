package merit.compiler.network;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Pipeline;
import merit.ref.kernel.TensorDecl;
import merit.ref.lang.KernelPrinter;

/**
 * Kernels that run in order, and the tensors between them. No element is stored twice, or read
 * before it is stored.
 *
 * @param inputs the ports that the host writes
 * @param outputs the ports that it reads
 * @param keepsPorts whether no other tensor may ever use a port's space
 */
public record Dataflow(
    List<FlowTensor> inputs, List<Launch> launches, List<FlowTensor> outputs, boolean keepsPorts) {

  public Dataflow {
    inputs = List.copyOf(inputs);
    launches = List.copyOf(launches);
    outputs = List.copyOf(outputs);
  }

  /** The ports have the names and the order of the file's inputs and outputs. */
  public static Dataflow of(Pipeline file) {
    Map<String, FlowTensor> all = new HashMap<>();
    for (TensorDecl tensor : file.tensors()) {
      all.put(tensor.name(), FlowTensor.variable(tensor.name(), tensor.type(), tensor.elements()));
    }
    Function<TensorDecl, FlowTensor> behind = t -> Objects.requireNonNull(all.get(file.holder(t)));
    List<Launch> launches = new ArrayList<>();
    for (Kernel nest : file.nests()) {
      Map<String, FlowTensor> tensors = new LinkedHashMap<>();
      nest.tensors().forEach(tensor -> tensors.put(tensor.name(), behind.apply(tensor)));
      String name = "nest" + (launches.size() + 1) + "_" + nest.outputs().get(0).name();
      Origin origin = new Origin("line " + nest.position().line(), "parallel");
      launches.add(Launch.printed(name, List.of(origin), nest, tensors));
    }
    return new Dataflow(
        file.inputs().stream().map(behind).toList(),
        launches,
        file.outputs().stream().map(behind).toList(),
        true);
  }

  public Dataflow with(List<Launch> others) {
    return new Dataflow(inputs, others, outputs, keepsPorts);
  }

  /** Whether only kernels see it, so that its place and layout are the compiler's to choose. */
  public boolean isInner(FlowTensor tensor) {
    return !tensor.isConstant() && !inputs.contains(tensor) && !outputs.contains(tensor);
  }

  /** For each tensor in the order of first use, the numbers of the launches that use it. */
  public Map<FlowTensor, Span> lives() {
    Map<FlowTensor, Span> lives = new LinkedHashMap<>();
    for (int number = 0; number < launches.size(); number++) {
      for (FlowTensor tensor : launches.get(number).used()) {
        lives.merge(tensor, Span.at(number), Span::hull);
      }
    }
    return lives;
  }

  /** All that its cycles depend on, as text: the kernels, and which tensors they share. */
  public String outline() {
    StringBuilder text = new StringBuilder();
    Stream.of(inputs, outputs).forEach(ports -> text.append(names(ports)));
    launches.forEach(
        one -> text.append(KernelPrinter.print(one.kernel())).append(names(one.used())));
    return text.toString();
  }

  private static List<String> names(List<FlowTensor> tensors) {
    return tensors.stream().map(FlowTensor::name).toList();
  }

  /** The points of all kernels' index spaces. */
  public long operations() {
    return launches.stream().mapToLong(launch -> launch.kernel().operations()).sum();
  }
}
