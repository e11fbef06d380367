package merit.onnx;

import java.util.List;
import merit.compiler.network.Dataflow;
import merit.compiler.network.Launch;
import merit.compiler.network.plan.NetworkPlan;
import merit.compiler.network.plan.NetworkPlanner;
import merit.onnx.model.Refusals;
import merit.ref.BadInputException;

/**
 * A model as kernels and the tensors between them.
 *
 * @param flow what runs
 * @param layers the same with one kernel for each layer, before any was joined or left out
 * @param frozen the inputs whose values were built into the kernels, and which have no port
 */
public record Network(
    int accBits,
    Dataflow flow,
    Dataflow layers,
    List<Port> inputs,
    List<Port> outputs,
    Plain plain,
    List<String> frozen,
    Reference reference) {

  /** The ports in a form that any host can use, and the kernels that convert from and to it. */
  public record Plain(
      List<Port> inputs, List<Launch> before, List<Launch> after, List<Port> outputs) {}

  public List<Launch> launches() {
    return flow.launches();
  }

  /** The points of all kernels' index spaces, for one sample. */
  public long operations() {
    return flow.operations();
  }

  public NetworkPlan plan(NetworkPlanner planner, NetworkPlanner.Progress progress) {
    requireFit(launches(), planner);
    return planner.plan(flow, progress);
  }

  /** One message lists all kernels that do not fit the build. */
  static void requireFit(List<Launch> launches, NetworkPlanner planner) {
    Refusals refusals = new Refusals();
    for (Launch launch : launches) {
      try {
        planner.check(launch);
      } catch (BadInputException e) {
        refusals.add(launch.nodes().get(0), Refusals.withoutPosition(e));
      }
    }
    if (!refusals.isEmpty()) {
      throw new BadInputException("this build cannot run:" + refusals);
    }
  }
}
