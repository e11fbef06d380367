package merit.verif.cosim;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import merit.compiler.CompiledKernel;
import merit.compiler.network.Figures;
import merit.compiler.network.FlowTensor;
import merit.compiler.network.NetworkEngine;
import merit.compiler.network.plan.NetworkImage;
import merit.compiler.network.plan.NetworkPlan;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;
import merit.verif.sim.AddressRange;

/**
 * Runs a plan on the RTL from one start command. Each kernel is compared with the golden model on
 * the data that it was given; {@link CheckedEngine} tells whether that was the right data.
 */
public final class RtlNetworkEngine implements NetworkEngine {
  /** Not 0, so that an offset taken for an address shows. */
  private static final long BASE = 1 << 20;

  private final CoSimulation rtl;
  private final NetworkPlan plan;
  private final NetworkImage image;
  private final AddressRange block;
  private final ListSimulation simulation;
  private final IntConsumer beforeStep;

  /** {@code beforeStep} hears the number of each step. The caller closes the simulation. */
  public RtlNetworkEngine(CoSimulation rtl, NetworkPlan plan, IntConsumer beforeStep) {
    this.rtl = rtl;
    this.plan = plan;
    this.beforeStep = beforeStep;
    image = plan.image();
    block = new AddressRange(BASE, image.memoryBytes());
    List<CompiledKernel> kernels = plan.steps().stream().map(NetworkPlan.Step::compiled).toList();
    simulation = new ListSimulation(rtl, image.list(), kernels, block, image.listOffset());
    byte[] constants = image.layout().constants();
    rtl.simulator()
        .memory()
        .write(BASE, Tensor.fromBytes(List.of(constants.length), ElementType.UINT8, constants));
  }

  @Override
  public void write(FlowTensor input, Tensor data) {
    rtl.simulator().memory().write(BASE + image.layout().offset(input), data);
  }

  @Override
  public List<Figures> run() {
    List<Figures> launches =
        new ArrayList<>(Collections.nCopies(plan.flow().launches().size(), Figures.NONE));
    List<CoSimulation.Result> results = simulation.run(beforeStep);
    for (int number = 0; number < results.size(); number++) {
      NetworkPlan.Step step = plan.steps().get(number);
      Comparison comparison = results.get(number).comparison();
      Map<String, Long> counts = results.get(number).counts();
      counts.put(Figures.PREDICTED_CYCLES, step.predictedCycles());
      String mismatch = comparison.matches() ? "" : step.name() + ": " + comparison;
      launches.set(step.launch(), launches.get(step.launch()).plus(new Figures(counts, mismatch)));
    }
    return launches;
  }

  @Override
  public Tensor read(FlowTensor output) {
    long address = BASE + image.layout().offset(output);
    return rtl.simulator().memory().read(address, List.of(output.elements()), output.type());
  }

  @Override
  public long memoryBytes() {
    return block.bytes();
  }
}
