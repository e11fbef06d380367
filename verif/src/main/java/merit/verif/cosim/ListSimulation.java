package merit.verif.cosim;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import merit.compiler.CompiledKernel;
import merit.ref.ToolException;
import merit.ref.contract.Registers.Command;
import merit.ref.golden.GoldenModel;
import merit.ref.golden.GoldenResult;
import merit.ref.host.CommandList;
import merit.ref.host.ListCommand;
import merit.ref.host.ListCommand.Copy;
import merit.ref.host.ListCommand.Run;
import merit.ref.host.ListCommand.Wait;
import merit.sim.model.SimulationFailure;
import merit.verif.sim.AddressRange;
import merit.verif.sim.RunPlan;
import merit.verif.sim.RunResult;
import merit.verif.sim.Traffic;

/**
 * Runs a command list on the RTL from one start command to one interrupt, and compares each kernel
 * with the golden model. The bench stops the clock where a kernel ends, looks, and lets it go on,
 * so the cycles are those of an unwatched run.
 */
public final class ListSimulation {
  private final CoSimulation rtl;
  private final CommandList list;
  private final List<CompiledKernel> kernels;
  private final AddressRange memory;
  private final AddressRange entries;

  /**
   * Puts the list into the simulated DRAM. The caller puts the tensors there.
   *
   * @param kernels one for each of the list's runs
   * @param memory what the list's offsets count from, and all that they reach, the list included
   */
  public ListSimulation(
      CoSimulation rtl,
      CommandList list,
      List<CompiledKernel> kernels,
      AddressRange memory,
      long listOffset) {
    this.rtl = rtl;
    this.list = list;
    this.kernels = List.copyOf(kernels);
    this.memory = memory;
    byte[] bytes = list.bytes();
    entries = new AddressRange(memory.start() + listOffset, bytes.length);
    rtl.simulator().memory().write(entries.start(), bytes);
  }

  /** Where the list itself lies. */
  public AddressRange entries() {
    return entries;
  }

  /** Gives the start command, and no more. */
  public void start() {
    rtl.device().startList(memory, entries.start() - memory.start());
  }

  /** Limits that the whole list stays within, unless it hangs. */
  public RunPlan patience() {
    long copied =
        list.commands().stream().mapToLong(c -> c instanceof Copy copy ? copy.bytes() : 0).sum();
    RunPlan all = Device.patience(Double.MAX_VALUE, copied + entries.bytes());
    for (CompiledKernel kernel : kernels) {
      RunPlan own = Device.patience(kernel);
      all =
          RunPlan.toInterrupt(
              Math.max(all.watchdog(), own.watchdog()), all.cycles() + own.cycles());
    }
    return all;
  }

  /**
   * Returns a result for each kernel, without its outputs. A kernel's cycles and traffic are those
   * since the end of the one before, and the last one's go on to the interrupt, so they add up to
   * the whole. A hang, a stray access or an error throws {@link ToolException}.
   *
   * @param beforeKernel hears the number of each kernel before its cycles are simulated
   */
  public List<CoSimulation.Result> run(IntConsumer beforeKernel) {
    ListMemory contents = new ListMemory(rtl, memory.start());
    RunPlan patience = patience();
    Meter meter = new Meter();
    List<CoSimulation.Result> results = new ArrayList<>();
    Iterator<ListCommand> commands = list.commands().iterator();
    Optional<Run> next = follow(commands, contents);
    start();
    while (next.isPresent()) {
      Run run = next.get();
      beforeKernel.accept(results.size());
      try {
        GoldenResult golden =
            GoldenModel.runInto(
                run.kernel(),
                list.build().accBits(),
                contents.read(run, run.kernel().inputs()),
                contents.read(run, run.kernel().outputs()));
        RunResult end = rtl.simulator().run(patience.toKernelEnd());
        if (end.interrupt()) {
          rtl.device().requireDone();
          throw new ToolException("the list ended before this kernel");
        }
        Comparison comparison = Comparison.of(contents.results(run), golden.outputs());
        next = follow(commands, contents);
        Measurement measurement = meter.read(next.isPresent() ? end : finish(patience));
        CompiledKernel compiled = kernels.get(results.size());
        results.add(
            new CoSimulation.Result(
                compiled, Map.of(), golden.warnings(), measurement, comparison));
      } catch (SimulationFailure e) {
        throw new SimulationFailure(e.kind(), run.name() + ": " + e.getMessage());
      } catch (ToolException e) {
        throw new ToolException(run.name() + ": " + e.getMessage(), e);
      }
    }
    if (results.isEmpty()) {
      finish(patience);
    }
    return results;
  }

  /** Goes through the commands up to the next kernel. */
  private Optional<Run> follow(Iterator<ListCommand> commands, ListMemory contents) {
    Optional<Run> next = Optional.empty();
    while (next.isEmpty() && commands.hasNext()) {
      ListCommand command = commands.next();
      if (command instanceof Copy copy) {
        contents.follow(copy);
      } else if (command instanceof Wait wait) {
        contents.follow(wait);
      } else {
        next = Optional.of((Run) command);
      }
    }
    contents.allow(entries, next.stream().toList());
    return next;
  }

  private RunResult finish(RunPlan patience) {
    RunResult end = rtl.simulator().run(patience);
    rtl.device().requireDone();
    int done = rtl.device().kernelsDone();
    if (done != kernels.size()) {
      throw new ToolException("KERNELS is " + done + " after a list of " + kernels.size());
    }
    rtl.device().command(Command.ACKNOWLEDGE);
    return end;
  }

  /** Splits running totals among the kernels. */
  private final class Meter {
    private long cycles;
    private Traffic traffic = rtl.simulator().memory().traffic();
    private List<Measurement.Counts> counts = List.of();

    Measurement read(RunResult end) {
      Traffic all = rtl.simulator().memory().traffic();
      List<Measurement.Counts> now = rtl.device().peekCounts();
      List<Measurement.Counts> own =
          counts.isEmpty()
              ? now
              : IntStream.range(0, now.size())
                  .mapToObj(t -> now.get(t).since(counts.get(t)))
                  .toList();
      Traffic moved = all.since(traffic);
      Measurement measurement =
          new Measurement(
              end.cycles() - cycles, moved.readBytes(), moved.writeBytes(), own, List.of());
      cycles = end.cycles();
      traffic = all;
      counts = now;
      return measurement;
    }
  }
}
