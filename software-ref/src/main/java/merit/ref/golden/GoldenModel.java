package merit.ref.golden;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import merit.ref.kernel.Arithmetic;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Pipeline;
import merit.ref.kernel.Statement;
import merit.ref.tensor.Tensor;

/**
 * Runs a kernel as written, one parallel point after another. It knows no tiles, banks or
 * instructions, so it checks the compiler as well as the hardware.
 */
public final class GoldenModel {
  /** By kernel and width. A batch runs one kernel many times, and so keeps what the JIT made. */
  private static final Map<Kernel, Map<Integer, PointProgram>> COMPILED = new WeakHashMap<>();

  private GoldenModel() {}

  /** Runs on the inputs, given by name. Elements that are never stored are 0. */
  public static GoldenResult run(Kernel kernel, int accBits, Map<String, Tensor> inputs) {
    return runInto(kernel, accBits, inputs, kernel.zeroOutputs());
  }

  /** Runs the nests in order, each on whole tensors. */
  public static GoldenResult run(Pipeline pipeline, int accBits, Map<String, Tensor> inputs) {
    List<Warning> warnings = new ArrayList<>();
    Map<String, Tensor> outputs =
        pipeline.run(
            inputs, (nest, in, out) -> warnings.addAll(runInto(nest, accBits, in, out).warnings()));
    return new GoldenResult(outputs, warnings);
  }

  /** Runs into the given outputs, and leaves untouched the elements that are never stored. */
  public static GoldenResult runInto(
      Kernel kernel, int accBits, Map<String, Tensor> inputs, Map<String, Tensor> outputs) {
    Object[] arrays =
        Frame.tensors(kernel).stream()
            .map(
                tensor ->
                    kernel.inputs().contains(tensor) ? tensor.from(inputs) : tensor.target(outputs))
            .map(Tensor::array)
            .toArray();
    List<Statement> program = kernel.product().program();
    long[] losses = new long[Steps.counters(program.size())];
    PointProgram point = compiled(kernel, accBits);

    int[] extents = kernel.extents();
    int[] indices = new int[kernel.parallelCount()];
    do {
      point.run(indices, arrays, kernel.tables(), losses);
    } while (advance(indices, extents));

    List<Warning> warnings = new ArrayList<>();
    for (int statement = 0; statement < program.size(); statement++) {
      for (Warning.Kind kind : Warning.Kind.values()) {
        long count = losses[Steps.counter(statement, kind)];
        if (count > 0) {
          Statement lossy = program.get(statement);
          warnings.add(
              new Warning(lossy.position(), kind, count, room(kernel, accBits, lossy, kind)));
        }
      }
    }
    return new GoldenResult(outputs, warnings);
  }

  private static synchronized PointProgram compiled(Kernel kernel, int accBits) {
    return COMPILED
        .computeIfAbsent(kernel, k -> new HashMap<>())
        .computeIfAbsent(accBits, bits -> PointCompiler.compile(kernel, new Arithmetic(bits)));
  }

  private static String room(Kernel kernel, int accBits, Statement statement, Warning.Kind kind) {
    return switch (kind) {
      case WRAPPED -> accBits + " bits";
      case TRUNCATED -> Short.SIZE + " bits";
      case SATURATED ->
          kernel.stores().get(((Statement.Store) statement).store()).tensor().type().toString();
    };
  }

  private static boolean advance(int[] indices, int[] extents) {
    for (int index = indices.length - 1; index >= 0; index--) {
      if (++indices[index] < extents[index]) {
        return true;
      }
      indices[index] = 0;
    }
    return false;
  }
}
