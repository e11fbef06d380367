package merit.verif.check;

import java.util.List;
import java.util.Map;
import merit.compiler.CompiledKernel;
import merit.compiler.KernelCompiler;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Kernel;
import merit.ref.tensor.Tensor;
import merit.verif.cosim.CoSimulation;
import merit.verif.cosim.Placement;
import merit.verif.draw.InputGenerator;

/**
 * One repeatable run of a kernel on the RTL.
 *
 * @param nests a file of several nests that runs first and takes the disturbance, or empty
 */
public record Trial(BuildConfig build, Kernel kernel, Conditions conditions, String nests) {
  public Trial(BuildConfig build, Kernel kernel, Conditions conditions) {
    this(build, kernel, conditions, "");
  }

  public Trial with(Kernel other) {
    return new Trial(build, other, conditions, nests);
  }

  public CompiledKernel compile() {
    return conditions.bestTiling()
        ? CoSimulation.compile(kernel, build, conditions.memoryModel())
        : KernelCompiler.compileWithRandomPlan(kernel, build, conditions.seed());
  }

  /** For a list: the same descriptor twice in a row, and once after another. */
  List<CompiledKernel> listed(CompiledKernel compiled) {
    CompiledKernel other = KernelCompiler.compileWithRandomPlan(kernel, build, ~conditions.seed());
    return List.of(other, compiled, compiled);
  }

  public Map<String, Tensor> inputs() {
    return InputGenerator.generate(kernel, conditions.seed());
  }

  public Placement placement() {
    return Placement.random(kernel, build, conditions.seed());
  }
}
