package merit.verif.bench;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import merit.compiler.CompiledKernel;
import merit.ref.ToolException;
import merit.ref.io.Resources;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.TensorDecl;
import merit.ref.lang.KernelParser;
import merit.ref.tensor.Tensor;
import merit.verif.cosim.CoSimulation;
import merit.verif.cosim.Placement;

/**
 * One kernel of the benchmarks. Equal layers are simulated once.
 *
 * @param file an example, or one of the kernels beside this class
 * @param params its params, as in {@code C=3 M=64}
 */
public record BenchLayer(String file, String params) {
  static final long SEED = 1;

  public Kernel kernel() {
    Map<String, Long> values = new HashMap<>();
    for (Matcher param = Pattern.compile("(\\w+)=(\\d+)").matcher(params); param.find(); ) {
      values.put(param.group(1), Long.valueOf(param.group(2)));
    }
    String name = file + ".merit";
    return KernelParser.parse(name, Resources.text(BenchLayer.class, name), values);
  }

  /** Runs it on random inputs. A mismatch throws {@link ToolException}. */
  CoSimulation.Result run(CoSimulation rtl, CompiledKernel compiled, Placement placement) {
    Map<String, Tensor> inputs = new HashMap<>();
    for (TensorDecl input : compiled.kernel().inputs()) {
      inputs.put(input.name(), Tensor.random(input.shape(), input.type(), SEED + inputs.size()));
    }
    CoSimulation.Result run = rtl.run(compiled, inputs, placement);
    if (!run.comparison().matches()) {
      throw new ToolException(this + " on " + rtl.build() + ": " + run.comparison());
    }
    return run;
  }

  @Override
  public String toString() {
    return (file + " " + params).strip();
  }
}
