package merit.verif.check;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import merit.compiler.CompiledKernel;
import merit.compiler.network.Dataflow;
import merit.compiler.network.FlowTensor;
import merit.compiler.network.plan.NetworkImage;
import merit.compiler.network.plan.NetworkPlan;
import merit.compiler.network.plan.NetworkPlanner;
import merit.compiler.network.rewrite.Simplifier;
import merit.compiler.tiling.MemoryTraits;
import merit.ref.contract.BuildConfig;
import merit.ref.golden.GoldenModel;
import merit.ref.golden.GoldenResult;
import merit.ref.kernel.Pipeline;
import merit.ref.kernel.TensorDecl;
import merit.ref.lang.KernelParser;
import merit.ref.tensor.Tensor;
import merit.verif.cosim.CoSimulation;
import merit.verif.cosim.Comparison;
import merit.verif.sim.AddressRange;
import merit.verif.sim.SimulatedMemory;

/** A file of several nests, as the planner makes a list of it. */
final class PlannedNests {
  /** So slow that strips and copies pay, even for small pictures on few lanes. */
  static final MemoryTraits SLOW = new MemoryTraits(0.05, 25, 4, 0, 64, Set.of(), true);

  private final Pipeline file;
  private final NetworkPlan plan;
  private final NetworkImage image;
  private final long seed;

  /** Throws {@link BadInputException} if the build cannot run the file. */
  PlannedNests(String text, BuildConfig build, long seed) {
    this.seed = seed;
    file = KernelParser.pipeline(SavedFailure.NESTS, text, Map.of());
    NetworkPlanner planner = new NetworkPlanner(build, seed % 4 == 0 ? MemoryTraits.PAPER : SLOW);
    Dataflow flow = Simplifier.simplify(Dataflow.of(file), build);
    plan = planner.plan(flow, NetworkPlanner.Progress.SILENT);
    image = plan.image();
  }

  ListedKernels list(CoSimulation rtl) {
    Provenance.check(plan, image);
    List<CompiledKernel> kernels = plan.steps().stream().map(NetworkPlan.Step::compiled).toList();
    return new ListedKernels(rtl, image.list(), kernels, image.listOffset(), seed);
  }

  /** Runs the list with every check, and compares its outputs with the nests as written. */
  void runAndCompare(CoSimulation rtl, ListedKernels list) {
    SimulatedMemory memory = rtl.simulator().memory();
    Dataflow flow = plan.flow();
    Map<String, Tensor> inputs = new HashMap<>();
    memory.write(list.base(), image.layout().constants());
    for (int n = 0; n < file.inputs().size(); n++) {
      TensorDecl input = file.inputs().get(n);
      inputs.put(input.name(), read(memory, list, flow.inputs().get(n), input));
    }
    // An element that is never stored is 0 in the golden model's output.
    for (FlowTensor output : flow.outputs()) {
      long address = list.base() + image.layout().offset(output);
      memory.fill(new AddressRange(address, output.bytes()), (byte) 0);
    }
    list.runAndCompare();
    Map<String, Tensor> outputs = new HashMap<>();
    for (int n = 0; n < file.outputs().size(); n++) {
      TensorDecl output = file.outputs().get(n);
      outputs.put(output.name(), read(memory, list, flow.outputs().get(n), output));
    }
    GoldenResult golden = GoldenModel.run(file, rtl.build().accBits(), inputs);
    CheckFailure.requireMatch(Comparison.of(outputs, golden.outputs()));
  }

  private Tensor read(SimulatedMemory memory, ListedKernels list, FlowTensor port, TensorDecl as) {
    return memory.read(list.base() + image.layout().offset(port), as.shape(), as.type());
  }
}
