package merit.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;
import merit.compiler.network.DramLayout;
import merit.compiler.network.Launch;
import merit.compiler.network.plan.NetworkImage;
import merit.compiler.network.plan.NetworkPlan;
import merit.onnx.Network;
import merit.onnx.Port;

/**
 * {@code merit explain} for a model or a file of several nests: each kernel, and then the whole.
 *
 * @param notes lines on the ports, and on what the kernels do not do
 */
record NetworkExplanation(NetworkPlan plan, List<String> notes) {
  private static final int WORST_SHOWN = 5;

  static NetworkExplanation of(Network network, NetworkPlan plan) {
    DramLayout layout = plan.image().layout();
    List<String> notes = new ArrayList<>();
    network.inputs().forEach(port -> notes.add("input  " + describe(port, layout)));
    network.outputs().forEach(port -> notes.add("output " + describe(port, layout)));
    notes.addAll(NetworkReport.notes(network));
    return new NetworkExplanation(plan, notes);
  }

  void print(PrintWriter out) {
    NetworkImage image = plan.image();
    List<Launch> launches = plan.flow().launches();
    IntStream.range(0, launches.size()).forEach(number -> printKernel(number, image, out));
    out.printf("%n==== The network ====%n");
    notes.forEach(out::println);
    out.print(plan.explain());
    out.printf(
        "Memory: %,d bytes, of which %,d are weights and %,d the command list%n",
        image.memoryBytes(), image.layout().constantBytes(), image.list().bytes().length);
    long cycles = plan.predictedCycles();
    out.printf(
        "Total: %,d kernels, %,d operations%nPredicted cycles: %,d for one sample%n",
        launches.size(), plan.flow().operations(), cycles);
    if (cycles > 0) {
      out.printf(
          "Predicted utilization: %.3f of %d MACs%n",
          (double) plan.flow().operations() / plan.build().macs() / cycles, plan.build().macs());
      out.println("Worst layers, by the cycles that they lose:");
    }
    IntStream.range(0, launches.size())
        .boxed()
        .sorted(Comparator.comparingDouble(number -> busyCycles(number) - cycles(number)))
        .limit(WORST_SHOWN)
        .forEach(
            number ->
                out.printf(
                    "  %-26s %,13d cycles, %4.1f %% of all, utilization %.3f  %s%n",
                    launches.get(number).name(),
                    cycles(number),
                    100.0 * cycles(number) / cycles,
                    busyCycles(number) / cycles(number),
                    launches.get(number).nodes().get(0)));
  }

  /** Of a kernel that runs in strips, the middle one stands for all. */
  private void printKernel(int number, NetworkImage image, PrintWriter out) {
    Launch launch = plan.flow().launches().get(number);
    out.printf("%n==== %s ====%n%s%n", launch.name(), launch.source());
    int[] steps = steps(number).toArray();
    if (steps.length == 0) {
      out.println("No later kernel reads what it stores, so it does not run.");
      return;
    }
    int shown = steps[(steps.length - 1) / 2];
    if (steps.length > 1) {
      out.printf("One of %d strips: %s%n%n", steps.length, plan.steps().get(shown).name());
    }
    out.print(plan.steps().get(shown).compiled().explain());
    out.println("Places: " + new TreeMap<>(image.list().runs().get(shown).tensors()));
  }

  private IntStream steps(int launch) {
    return IntStream.range(0, plan.steps().size())
        .filter(step -> plan.steps().get(step).launch() == launch);
  }

  private double busyCycles(int launch) {
    return (double) plan.flow().launches().get(launch).kernel().operations() / plan.build().macs();
  }

  private long cycles(int launch) {
    return steps(launch).mapToLong(step -> plan.steps().get(step).predictedCycles()).sum();
  }

  private static String describe(Port port, DramLayout layout) {
    return "%s%s: %s, at byte %d"
        .formatted(port.name(), port.shape(), port.form(), layout.offset(port.tensor()));
  }
}
