package merit.ref.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToIntFunction;
import merit.ref.golden.GoldenModel;
import merit.ref.golden.GoldenResult;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.TensorDecl;
import merit.ref.lang.KernelParser;
import merit.ref.tensor.Shapes;
import merit.ref.tensor.Tensor;

/** One file of {@code examples/}, run by the golden model. */
final class Example {
  private final Map<String, Tensor> inputs;
  private final GoldenResult result;

  Example(String name) {
    this(name, Map.of(), Map.of());
  }

  /** Inputs that are not given are random. */
  Example(String name, Map<String, Long> params, Map<String, Tensor> given) {
    Kernel kernel = parse(name, params);
    inputs = new HashMap<>(given);
    for (TensorDecl input : kernel.inputs()) {
      inputs.putIfAbsent(
          input.name(), Tensor.random(input.shape(), input.type(), input.name().hashCode()));
    }
    // The examples are meant to work without wrapping on the paper's narrow accumulators.
    result = GoldenModel.run(kernel, 16, inputs);
    assertThat(result.warnings()).isEmpty();
  }

  static Kernel parse(String name, Map<String, Long> params) {
    return KernelParser.parse(
        Path.of(System.getProperty("merit.root"), "examples", name + ".merit"), params);
  }

  Tensor input(String name) {
    return inputs.get(name);
  }

  Tensor output(String name) {
    return result.output(name);
  }

  /** Compares every element of an output with a function of its coordinates. */
  void assertOutput(String name, ToIntFunction<int[]> expected) {
    Tensor output = output(name);
    short[] wanted = new short[output.data().length];
    for (int element = 0; element < wanted.length; element++) {
      int[] at = Shapes.coordinates(output.shape(), element).stream().mapToInt(n -> n).toArray();
      wanted[element] = (short) expected.applyAsInt(at);
    }
    assertThat(output).isEqualTo(new Tensor(output.shape(), wanted));
  }
}
