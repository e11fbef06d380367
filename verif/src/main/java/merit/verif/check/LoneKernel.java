package merit.verif.check;

import merit.verif.sim.RunPlan;
import merit.compiler.CompiledKernel;
import merit.ref.tensor.Tensor;
import merit.verif.cosim.Device;
import merit.verif.sim.AddressRange;
import java.util.List;
import merit.ref.kernel.Kernel;
import merit.ref.contract.Layout;
import merit.verif.cosim.CoSimulation;
import java.util.Map;
import merit.verif.sim.Traffic;
import merit.verif.cosim.Comparison;
import java.util.SplittableRandom;
import java.util.Set;
import merit.ref.contract.Signature;
import merit.ref.contract.Registers;
import merit.verif.cosim.Placement;
import merit.ref.golden.GoldenModel;
import static merit.verif.check.CheckFailure.requireEqual;
import merit.ref.contract.Registers.Command;
import merit.ref.contract.Registers.Status;

/** A kernel that the host loads and starts. */
final class LoneKernel implements Subject {
  private static final int REFUSAL_CYCLES = 40;

  private final CoSimulation rtl;
  private final CompiledKernel compiled;
  private final Map<String, Tensor> inputs;
  private final Placement placement;
  private final Map<String, Tensor> before;

  LoneKernel(CoSimulation rtl, CompiledKernel compiled, Map<String, Tensor> inputs, long seed) {
    this.rtl = rtl;
    this.compiled = compiled;
    this.inputs = inputs;
    placement = Placement.random(compiled.kernel(), rtl.build(), seed);
    rtl.write(compiled.kernel(), inputs, placement);
    before = rtl.read(compiled.kernel(), placement);
  }

  /** START must end at once, and leave the bus alone. */
  static void requireNoDescriptor(CoSimulation rtl) {
    Traffic before = rtl.simulator().memory().traffic();
    rtl.device().command(Command.START);
    requireEqual("irq", rtl.simulator().run(RunPlan.forCycles(REFUSAL_CYCLES)).interrupt(), true);
    requireEqual(
        "STATUS with no descriptor", rtl.device().status(), Set.of(Status.DONE, Status.WRONG_BUILD));
    requireEqual("the traffic with no descriptor", rtl.simulator().memory().traffic(), before);
  }

  @Override
  public void start() {
    rtl.device().load(compiled, placement::of);
    rtl.device().command(Command.START);
  }

  @Override
  public Status startSpoiled(SplittableRandom random) {
    rtl.device().load(compiled, placement::of);
    if (random.nextBoolean()) {
      rtl.device().command(Command.CLEAR);
    } else {
      int word = random.nextInt(Signature.WORDS);
      int other = Signature.words(rtl.build()).get(word) ^ (1 << random.nextInt(Integer.SIZE));
      int at = Registers.DESCRIPTOR + 4 * Layout.BUILD.get(word).word();
      rtl.simulator().registers().write(at, other);
    }
    requireNoDescriptor(rtl);
    return Status.WRONG_BUILD;
  }

  @Override
  public RunPlan patience() {
    return Device.patience(compiled);
  }

  @Override
  public long predictedCycles() {
    return compiled.predictedCycles();
  }

  @Override
  public List<AddressRange> memory() {
    return placement.ranges(compiled.kernel());
  }

  @Override
  public void requireEnd(boolean whole) {
    requireEqual("KERNELS", rtl.device().kernelsDone(), whole ? 1 : 0);
    if (whole) {
      Kernel kernel = compiled.kernel();
      var golden = GoldenModel.runInto(kernel, rtl.build().accBits(), inputs, before);
      CheckFailure.requireMatch(Comparison.of(rtl.read(kernel, placement), golden.outputs()));
    }
  }
}
