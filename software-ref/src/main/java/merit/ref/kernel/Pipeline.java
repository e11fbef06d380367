package merit.ref.kernel;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import merit.ref.tensor.Tensor;

/**
 * A checked file: nests that run in order, and the tensors between them. Each nest is a kernel of
 * its own, to which a temp is an output or an input.
 *
 * @param views for each view, the name of the tensor whose elements it shows
 */
public record Pipeline(
    List<TensorDecl> inputs,
    List<TensorDecl> temps,
    List<TensorDecl> outputs,
    Map<String, String> views,
    List<Kernel> nests) {

  /** Runs a nest into its outputs, and leaves alone the elements that it never stores. */
  public interface Runner {
    void run(Kernel nest, Map<String, Tensor> inputs, Map<String, Tensor> outputs);
  }

  public Pipeline {
    inputs = List.copyOf(inputs);
    temps = List.copyOf(temps);
    outputs = List.copyOf(outputs);
    views = Map.copyOf(views);
    nests = List.copyOf(nests);
  }

  public static Pipeline of(Kernel kernel) {
    return new Pipeline(kernel.inputs(), List.of(), kernel.outputs(), Map.of(), List.of(kernel));
  }

  /** Whether the one nest is all that there is, so that it runs with no plan. */
  public boolean isKernel() {
    return nests.size() == 1 && temps.isEmpty() && views.isEmpty();
  }

  /** The inputs, the outputs and then the temps, as declared. */
  public List<TensorDecl> tensors() {
    return Stream.of(inputs, outputs, temps).flatMap(List::stream).toList();
  }

  /** The name of the input, temp or output that holds a nest's tensor. */
  public String holder(TensorDecl tensor) {
    return views.getOrDefault(tensor.name(), tensor.name());
  }

  public long operations() {
    return nests.stream().mapToLong(Kernel::operations).sum();
  }

  /** Runs each nest, and gives the outputs by name. Elements that are never stored are 0. */
  public Map<String, Tensor> run(Map<String, Tensor> given, Runner runner) {
    Map<String, Tensor> held = new HashMap<>();
    inputs.forEach(input -> held.put(input.name(), input.from(given)));
    Map<String, Tensor> results = new LinkedHashMap<>();
    outputs.forEach(
        output -> results.put(output.name(), Tensor.zeros(output.shape(), output.type())));
    held.putAll(results);
    Map<String, Integer> lastUses = new HashMap<>();
    for (int number = 0; number < nests.size(); number++) {
      for (TensorDecl tensor : nests.get(number).tensors()) {
        lastUses.put(holder(tensor), number);
      }
    }
    for (int number = 0; number < nests.size(); number++) {
      Kernel nest = nests.get(number);
      runner.run(nest, seen(nest.inputs(), held), seen(nest.outputs(), held));
      int done = number;
      held.keySet().removeIf(name -> lastUses.getOrDefault(name, 0) <= done);
    }
    return results;
  }

  private Map<String, Tensor> seen(List<TensorDecl> tensors, Map<String, Tensor> held) {
    Map<String, Tensor> seen = new HashMap<>();
    for (TensorDecl tensor : tensors) {
      Tensor data =
          held.computeIfAbsent(holder(tensor), name -> Tensor.zeros(tensor.shape(), tensor.type()));
      seen.put(tensor.name(), data.reshaped(tensor.shape()));
    }
    return seen;
  }
}
