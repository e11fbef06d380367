package merit.compiler.network.plan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Function;
import merit.compiler.CompiledKernel;
import merit.compiler.network.Dataflow;
import merit.compiler.network.DramLayout;
import merit.compiler.network.FlowTensor;
import merit.compiler.network.Launch;
import merit.compiler.network.Span;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.ListFormat;
import merit.ref.host.CommandList;
import merit.ref.host.ListCommand;
import merit.ref.host.Location;

/** A dataflow that is ready to run on one build, from one start command. */
public final class NetworkPlan {
  /** From the end of one kernel to the start of the next, beside loading its descriptor. */
  private static final int TURN_CYCLES = 10;

  /**
   * One kernel of the list: a launch, or a strip of one.
   *
   * @param launch its number in the dataflow
   * @param predictedCycles from the end of the step before, with any wait for copies
   * @param waitedCycles that wait
   */
  public record Step(
      int launch, String name, CompiledKernel compiled, long predictedCycles, long waitedCycles) {}

  final Schedule schedule;
  private final Dataflow flow;
  private final BuildConfig build;
  private final List<Step> steps = new ArrayList<>();

  NetworkPlan(
      Dataflow flow,
      BuildConfig build,
      Schedule schedule,
      List<CompiledKernel> kernels,
      Pace pace) {
    this.flow = flow;
    this.build = build;
    this.schedule = schedule;
    Timeline timeline = new Timeline();
    Map<Integer, Integer> loaded = Map.of();
    for (int number = 0; number < kernels.size(); number++) {
      for (Schedule.Prefetch copy : schedule.prefetches) {
        if (copy.neededAt() == number) {
          timeline.copy(Schedule.queuedAt(copy), pace.copyCycles(copy.region().bytes()));
        }
      }
      CompiledKernel kernel = kernels.get(number);
      int entries = kernel.descriptor().bindings().size();
      for (Map.Entry<Integer, Integer> word : kernel.descriptor().contents().entrySet()) {
        entries += word.getValue().equals(loaded.get(word.getKey())) ? 0 : 1;
      }
      loaded = kernel.descriptor().contents();
      double listCycles = pace.copyCycles((long) entries * ListFormat.ENTRY_BYTES);
      long waited = Math.round(timeline.waited());
      double cycles =
          timeline.pass(
              new Timeline.Work(
                  (number == 0 ? listCycles : entries) + TURN_CYCLES + kernel.predictedCycles(),
                  listCycles + kernel.memoryCycles()));
      Pass pass = schedule.passes.get(number);
      steps.add(new Step(pass.number(), name(pass), kernel, Math.round(cycles), waited));
    }
  }

  public Dataflow flow() {
    return flow;
  }

  public BuildConfig build() {
    return build;
  }

  public List<Step> steps() {
    return Collections.unmodifiableList(steps);
  }

  public long predictedCycles() {
    return steps.stream().mapToLong(Step::predictedCycles).sum();
  }

  /** Where each tensor lies, and the traffic that this saves, as text. */
  public String explain() {
    return new PlanExplanation(this).text();
  }

  public NetworkImage image() {
    return image(List.of(), List.of());
  }

  /** With room in DRAM for launches that some hosts run by themselves, around the list. */
  public NetworkImage image(List<Launch> before, List<Launch> after) {
    List<Launch> all = new ArrayList<>(before);
    all.addAll(flow.launches());
    all.addAll(after);
    Dataflow whole =
        new Dataflow(
            joined(flow.inputs(), before, Launch::read),
            all,
            joined(flow.outputs(), after, Launch::written),
            flow.keepsPorts());
    DramLayout layout = new DramLayout(whole, livesInStrips(before.size()));
    return new NetworkImage(layout, new CommandList(build, commands(layout)));
  }

  private static List<FlowTensor> joined(
      List<FlowTensor> ports, List<Launch> more, Function<Launch, List<FlowTensor>> theirs) {
    List<FlowTensor> all = new ArrayList<>(ports);
    more.forEach(one -> theirs.apply(one).stream().filter(t -> !t.isConstant()).forEach(all::add));
    return all;
  }

  /**
   * The launches of a chain take turns, so a tensor in DRAM lives through all that run meanwhile.
   */
  private Map<FlowTensor, Span> livesInStrips(int launchesBefore) {
    Map<FlowTensor, Span> lives = new LinkedHashMap<>();
    SharedSpace.lives(schedule.passes, region -> !schedule.isResident(region))
        .forEach(
            (region, passes) ->
                passes.stream()
                    .mapToObj(pass -> Span.at(launchesBefore + schedule.passes.get(pass).number()))
                    .forEach(launch -> lives.merge(region.tensor(), launch, Span::hull)));
    return lives;
  }

  private List<ListCommand> commands(DramLayout layout) {
    List<ListCommand> commands = new ArrayList<>();
    List<Schedule.Prefetch> copies = schedule.prefetches;
    int queued = 0;
    int awaited = 0;
    for (int number = 0; number < steps.size(); number++) {
      for (; queued < copies.size() && Schedule.queuedAt(copies.get(queued)) == number; queued++) {
        Region region = copies.get(queued).region();
        long lead = region.offset() % DramLayout.ALIGNMENT;
        long from = layout.offset(region.tensor()) + region.offset() - lead;
        int to = copies.get(queued).block().bytes().start();
        commands.add(new ListCommand.Copy(from, to, lead + region.bytes()));
      }
      int before = awaited;
      while (awaited < queued && copies.get(awaited).neededAt() == number) {
        awaited++;
      }
      if (awaited > before) {
        commands.add(new ListCommand.Wait(queued - awaited));
      }
      commands.add(run(number, layout));
    }
    return commands;
  }

  private ListCommand.Run run(int number, DramLayout layout) {
    Map<String, Location> places = new HashMap<>();
    for (Pass.Use use : schedule.passes.get(number).uses()) {
      OptionalInt shared = schedule.shared(number, use);
      places.put(
          use.declared().name(),
          shared.isPresent()
              ? Location.shared(shared.getAsInt())
              : Location.dram(layout.offset(use.region().tensor()) + use.region().offset()));
    }
    Step step = steps.get(number);
    return new ListCommand.Run(
        step.name, step.compiled.kernel(), step.compiled.descriptor(), places);
  }

  private static String name(Pass pass) {
    String index = pass.launch().kernel().indices().get(pass.index()).name();
    String part =
        ", %s = %d to %d".formatted(index, pass.values().start(), pass.values().end() - 1);
    return pass.launch().name() + (pass.share() == 1 ? "" : part);
  }
}
