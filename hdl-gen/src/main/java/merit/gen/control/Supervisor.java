package merit.gen.control;

import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.anyOf;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import merit.hdl.blocks.Counters;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.Registers.Status;

/**
 * Follows a run, of one kernel or of a list, from its start to its end. The rest of the chip is
 * held in reset between kernels, so each starts from the same state, however the last one ended.
 */
final class Supervisor extends Component {
  private static final int KERNEL_BITS = 24;

  final Sig start = input("start", 1, "The host starts a kernel.");
  final Sig startList = input("startList", 1, "The host starts a list.");
  final Sig abort = input("abort", 1, "The host gives ABORT.");
  final Sig acknowledge = input("acknowledge", 1, "The host gives ACKNOWLEDGE.");
  final Sig refused = input("refused", 1, "A write of the host's came in mid-run.");
  final Sig matches = input("isForThisBuild", 1, "The descriptor may run.");
  final Sig listRuns = input("listRuns", 1, "The list starts a kernel.");
  final Sig listEnded = input("listEnded", 1, "The list is done.");
  final Sig listBad = input("listBad", 1, "It cannot go on.");
  final RunEvents events = input("events", new RunEvents());
  final Sig status = output("status", Status.values().length, "The STATUS register.");
  final Sig kernels = output("kernels", KERNEL_BITS, "The KERNELS register.");
  final Sig listing = output("listing", 1, "The run is a list.");
  final Sig between = output("between", 1, "No kernel is running or about to.");
  final Sig running = output("running", 1, "A kernel is running.");
  final Sig halt = output("halt", 1, "Start nothing new.");

  private final int hubDepth;
  private final Map<Status, Sig> flags = new EnumMap<>(Status.class);

  Supervisor(int hubDepth) {
    super("Supervisor", "Starts and ends runs, and keeps their status.");
    this.hubDepth = hubDepth;
  }

  @Override
  protected void build() {
    for (Status bit : Status.values()) {
      String name = "status_" + bit.name().toLowerCase(Locale.ROOT);
      flags.put(bit, reg(name, 1, bit == Status.RESET ? 1 : 0));
    }
    Sig busy = flag(Status.BUSY);
    Sig isList = reg("isList", 1, 0);
    Sig active = reg("active", 1, 0);
    Sig halting = reg("halting", 1, 0);
    // The last descriptor word and the counter clear must reach the farthest TAU first.
    Sig settling = reg("settling", hubDepth + 1, 0);
    settling.set(concat(settling.resize(hubDepth), start.or(listRuns).and(matches)));
    when(settling.msb(), () -> active.set(1));

    when(acknowledge, () -> flag(Status.DONE).set(0));
    raise(Status.REFUSED_WRITE, refused);
    raise(Status.OUTSIDE_WINDOW, events.outside);
    Sig failing =
        named(
            "failing",
            anyOf(
                List.of(
                    raise(Status.ABORTED, busy.and(abort)),
                    raise(Status.READ_ERROR, events.readError),
                    raise(Status.WRITE_ERROR, events.writeError),
                    raise(Status.WRONG_BUILD, listRuns.andNot(matches)),
                    raise(Status.BAD_LIST, listBad))));
    when(failing.or(listEnded), () -> halting.set(1));

    Sig kernelEnds =
        named("kernelEnds", active.and(events.busIdle).and(halting.or(events.workDone)));
    when(kernelEnds, () -> active.set(0));
    between.set(active.or(settling.any()).not());
    Sig listEnds = between.and(halting).and(events.backgroundIdle).andNot(listRuns);
    when(
        mux(isList, listEnds, kernelEnds),
        () -> {
          halting.set(0);
          isList.set(0);
          busy.set(0);
          flag(Status.DONE).set(1);
        });

    Sig begins = named("begins", start.or(startList));
    Sig accepted = named("accepted", startList.or(matches));
    when(
        begins,
        () -> {
          isList.set(startList);
          flags.forEach(
              (bit, flag) ->
                  flag.set(
                      switch (bit) {
                        case BUSY -> accepted;
                        case WRONG_BUILD, DONE -> accepted.not();
                        default -> constant(0, 1);
                      }));
        });
    Sig endedWell = delayedStrobe("endedWell", kernelEnds.andNot(halting.or(failing)));
    kernels.set(Counters.events("done", KERNEL_BITS, begins.or(flag(Status.RESET)), endedWell));
    status.set(pack(List.copyOf(flags.values())));
    listing.set(isList);
    running.set(active);
    halt.set(halting);
  }

  private Sig raise(Status bit, Sig event) {
    when(event, () -> flag(bit).set(1));
    return event;
  }

  private Sig flag(Status bit) {
    return Objects.requireNonNull(flags.get(bit));
  }
}
