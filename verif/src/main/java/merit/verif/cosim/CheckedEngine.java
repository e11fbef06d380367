package merit.verif.cosim;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import merit.compiler.network.Dataflow;
import merit.compiler.network.Figures;
import merit.compiler.network.FlowTensor;
import merit.compiler.network.HostEngine;
import merit.compiler.network.NetworkEngine;
import merit.compiler.network.plan.NetworkPlan;
import merit.ref.tensor.Tensor;

/**
 * Runs a dataflow on the RTL, and on the golden model with whole tensors and no plan. That checks
 * the plan, and counts each value that lost bits once, though two strips may compute it.
 */
public record CheckedEngine(Dataflow flow, NetworkEngine rtl, NetworkEngine golden)
    implements NetworkEngine {

  public static CheckedEngine of(CoSimulation rtl, NetworkPlan plan, IntConsumer beforeStep) {
    return new CheckedEngine(
        plan.flow(),
        new RtlNetworkEngine(rtl, plan, beforeStep),
        HostEngine.golden(plan.flow(), plan.build().accBits()));
  }

  @Override
  public void write(FlowTensor input, Tensor data) {
    rtl.write(input, data);
    golden.write(input, data);
  }

  /** A wrong output counts against the last launch. */
  @Override
  public List<Figures> run() {
    List<Figures> launches = new ArrayList<>(rtl.run());
    List<Figures> losses = golden.run();
    for (int number = 0; number < launches.size(); number++) {
      launches.set(number, launches.get(number).plus(losses.get(number)));
    }
    Comparison comparison = Comparison.of(outputs(rtl), outputs(golden));
    if (!comparison.matches()) {
      Figures wrong =
          new Figures(Map.of(Figures.MISMATCHES, comparison.mismatches()), comparison.toString());
      launches.set(launches.size() - 1, launches.get(launches.size() - 1).plus(wrong));
    }
    return launches;
  }

  @Override
  public Tensor read(FlowTensor output) {
    return rtl.read(output);
  }

  @Override
  public long memoryBytes() {
    return rtl.memoryBytes();
  }

  private Map<String, Tensor> outputs(NetworkEngine engine) {
    Map<String, Tensor> outputs = new LinkedHashMap<>();
    flow.outputs().forEach(output -> outputs.put(output.name(), engine.read(output)));
    return outputs;
  }
}
