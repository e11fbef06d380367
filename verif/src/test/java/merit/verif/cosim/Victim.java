package merit.verif.cosim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import merit.compiler.CompiledKernel;
import merit.ref.contract.Registers.Command;
import merit.ref.golden.GoldenModel;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.TensorDecl;
import merit.ref.tensor.Tensor;
import merit.verif.sim.AddressRange;
import merit.verif.sim.RunPlan;
import merit.verif.sim.SimulatedMemory;

/** A kernel on fresh data, started by hand so that a test can disturb it. */
record Victim(
    CoSimulation rtl, CompiledKernel compiled, Placement placement, Map<String, Tensor> inputs) {

  /** Puts seeded inputs at seeded addresses, allows the bus only there, and loads the kernel. */
  static Victim load(CoSimulation rtl, CompiledKernel compiled, long seed) {
    Kernel kernel = compiled.kernel();
    Victim victim = new Victim(rtl, compiled, Placement.random(kernel, seed), inputs(kernel, seed));
    SimulatedMemory memory = rtl.simulator().memory();
    victim.inputs.forEach((name, tensor) -> memory.write(victim.placement.of(name), tensor));
    memory.allow(victim.ranges(kernel.inputs()), victim.ranges(kernel.outputs()));
    rtl.device().load(compiled, victim.placement::of);
    return victim;
  }

  static Map<String, Tensor> inputs(Kernel kernel, long seed) {
    Map<String, Tensor> inputs = new LinkedHashMap<>();
    for (TensorDecl input : kernel.inputs()) {
      inputs.put(
          input.name(), Tensor.random(input.shape(), input.type(), 8 * seed + inputs.size()));
    }
    return inputs;
  }

  /** Spoils the outputs first, so that those of an earlier run cannot pass for this one's. */
  Victim start(long cycles) {
    ranges(compiled.kernel().outputs()).forEach(r -> rtl.simulator().memory().fill(r, (byte) 0x5a));
    rtl.device().command(Command.START);
    rtl.simulator().run(RunPlan.forCycles(cycles));
    return this;
  }

  /** Returns the cycles from the last register write to the interrupt. */
  long awaitInterrupt() {
    return rtl.simulator().run(Device.patience(compiled)).cycles();
  }

  void assertOutputsAreRight() {
    Kernel kernel = compiled.kernel();
    var golden = GoldenModel.run(kernel, compiled.descriptor().build().accBits(), inputs);
    for (TensorDecl output : kernel.outputs()) {
      String name = output.name();
      assertThat(rtl.simulator().memory().read(placement.of(name), output.shape(), output.type()))
          .isEqualTo(golden.output(name));
    }
  }

  private List<AddressRange> ranges(List<TensorDecl> tensors) {
    return tensors.stream().map(t -> new AddressRange(placement.of(t.name()), t.bytes())).toList();
  }
}
