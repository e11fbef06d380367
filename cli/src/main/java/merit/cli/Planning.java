package merit.cli;

import java.io.PrintWriter;
import merit.compiler.network.Dataflow;
import merit.compiler.network.plan.NetworkPlan;
import merit.compiler.network.plan.NetworkPlanner;
import merit.compiler.network.rewrite.Simplifier;
import merit.onnx.Network;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Pipeline;
import merit.verif.cosim.CoSimulation;
import merit.verif.sim.MemoryModel;

/** Plans a model or a file of several nests for a build and its memory, and tells how far it is. */
record Planning(BuildConfig build, MemoryModel memory, PrintWriter err) {
  private static final int PROGRESS_SECONDS = 5;

  NetworkPlanner planner() {
    return new NetworkPlanner(build, CoSimulation.traits(memory));
  }

  NetworkPlan of(Network network) {
    return network.plan(planner(), new Progress(err, PROGRESS_SECONDS).ofKernels());
  }

  NetworkPlan of(Pipeline file) {
    Dataflow flow = Dataflow.of(file);
    NetworkPlanner planner = planner();
    // An error points at the nest as it is written.
    flow.launches().forEach(planner::check);
    return planner.plan(
        Simplifier.simplify(flow, build), new Progress(err, PROGRESS_SECONDS).ofKernels());
  }
}
