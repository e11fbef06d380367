package merit.verif.check;

import static merit.verif.check.CheckFailure.requireEqual;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import merit.compiler.CompiledKernel;
import merit.ref.contract.Layout;
import merit.ref.contract.Registers;
import merit.ref.contract.Registers.Command;
import merit.ref.contract.Registers.Status;
import merit.ref.contract.Signature;
import merit.ref.golden.GoldenModel;
import merit.ref.kernel.Kernel;
import merit.ref.tensor.Tensor;
import merit.verif.cosim.CoSimulation;
import merit.verif.cosim.Comparison;
import merit.verif.cosim.Device;
import merit.verif.cosim.Placement;
import merit.verif.sim.AddressRange;
import merit.verif.sim.RunPlan;
import merit.verif.sim.Traffic;

/** A kernel that the host loads and starts. */
final class LoneKernel implements Subject {
  private static final int EARLY_CYCLES = 40;

  private final CoSimulation rtl;
  private final CompiledKernel compiled;
  private final Map<String, Tensor> inputs;
  private final SplittableRandom random;
  private final Placement placement;
  private final Map<String, Tensor> before;

  LoneKernel(CoSimulation rtl, CompiledKernel compiled, Map<String, Tensor> inputs, long seed) {
    this.rtl = rtl;
    this.compiled = compiled;
    this.inputs = inputs;
    random = new SplittableRandom(seed);
    placement = Placement.random(compiled.kernel(), rtl.build(), random.nextLong());
    rtl.write(compiled.kernel(), inputs, placement);
    before = rtl.read(compiled.kernel(), placement);
  }

  /** START must end at once, and leave the bus alone. */
  static void requireNoDescriptor(CoSimulation rtl) {
    Traffic before = rtl.simulator().memory().traffic();
    rtl.device().command(Command.START);
    requireEqual("irq", rtl.simulator().run(RunPlan.forCycles(EARLY_CYCLES)).interrupt(), true);
    requireEqual(
        "STATUS with no descriptor",
        rtl.device().status(),
        Set.of(Status.DONE, Status.WRONG_BUILD));
    requireEqual("the traffic with no descriptor", rtl.simulator().memory().traffic(), before);
  }

  @Override
  public void start() {
    rtl.device().load(compiled, placement::of);
    rtl.device().command(Command.START);
  }

  @Override
  public Status startSpoiled() {
    rtl.device().load(compiled, placement::of);
    if (random.nextBoolean()) {
      rtl.device().command(Command.CLEAR);
    } else {
      int word = random.nextInt(Signature.WORDS);
      int other = Signature.words(rtl.build()).get(word) ^ (1 << random.nextInt(Integer.SIZE));
      int at = Registers.descriptorWord(Layout.BUILD.get(word).word());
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
  public void runPartWay() {
    long limit = random.nextInt(4) == 0 ? EARLY_CYCLES : compiled.predictedCycles() + 1;
    rtl.simulator().run(RunPlan.forCycles(random.nextLong(limit)));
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
