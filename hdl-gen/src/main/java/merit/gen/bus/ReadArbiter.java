package merit.gen.bus;

import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import merit.hdl.blocks.Counters;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.ListFormat;

/**
 * Shares the DRAM's read channel. A copy waits until the kernel has nothing in flight, and the list
 * until nobody has. So beats always come for the list, then for copies, then for the kernel, and
 * one ID serves all with no queue of owners.
 */
final class ReadArbiter extends Component {
  private static final int COPY_BITS = 3;

  /** What a kernel's read may find ahead of it. This much covers the latency of DDR3. */
  private static final int BYTES_AHEAD = 512;

  final Sig inFlight = input("inFlight", ReadGate.IN_FLIGHT_BITS, "Bursts of all three.");
  final Sig writesWait = input("writesWait", 1, "The DRAM is holding up the kernel's writes.");
  final Sig sramBusy = input("sramBusy", 1, "The kernel is writing to the shared SRAM.");
  final Sig error = output("error", 1, "A pulse: one of their beats came with an error.");
  final ReadChannel kernel;
  final BackgroundLink background;
  final ReadChannel dram;

  private final BuildConfig build;

  ReadArbiter(BuildConfig build) {
    super("ReadArbiter", "Fits the reads of the list and its copies between those of the kernel.");
    this.build = build;
    kernel = input("kernel", new ReadChannel(build));
    background = input("background", new BackgroundLink(build));
    dram = output("dram", new ReadChannel(build));
  }

  @Override
  protected void build() {
    Sig listing = reg("listing", 1, 0);
    Sig copies = reg("copies", COPY_BITS, 0);

    int ahead = Math.max(2, BYTES_AHEAD / (build.lineBytes() << ListFormat.GROUP_BITS));
    Sig listFirst = named("listFirst", background.list.valid.andNot(background.urgent));
    Sig listTurn = named("listTurn", listFirst.and(inFlight.is(0)));
    Sig copyTurn =
        named(
            "copyTurn",
            inFlight
                .is(copies.resize(COPY_BITS + 1).plus(listing))
                .and(mux(background.urgent, copies.isNot(-1), copies.below(ahead)))
                .andNot(listFirst.or(writesWait)));
    Sig spare = named("spare", dram.burst.ready.andNot(kernel.burst.valid));
    kernel.burst.ready.set(dram.burst.ready);
    background.list.ready.set(spare.and(listTurn));
    background.copy.ready.set(spare.and(copyTurn));
    dram.burst.valid.set(kernel.burst.valid.or(listTurn).or(copyTurn.and(background.copy.valid)));
    Sig own = mux(listFirst, whole(background.list.data), whole(background.copy.data));
    dram.burst.data.unpack(named("chosen", mux(kernel.burst.valid, whole(kernel.burst.data), own)));

    Sig forCopy = named("forCopy", copies.any().andNot(listing));
    Sig forKernel = named("forKernel", copies.any().or(listing).not());
    dram.beatReady.set(mux(forKernel, kernel.beatReady, listing.or(sramBusy.not())));
    kernel.beatValid.set(dram.beatValid.and(forKernel));
    kernel.last.set(dram.last);
    kernel.failed.set(dram.failed);
    kernel.data.set(dram.data);
    background.entriesValid.set(dram.beatValid.and(listing));
    background.copyMoves.set(dram.beatValid.and(forCopy).andNot(sramBusy));

    when(background.entriesValid.and(dram.last), () -> listing.set(0));
    when(background.list.fire(), () -> listing.set(1));
    Counters.upDown(copies, background.copy.fire(), background.copyMoves.and(dram.last));
    background.idle.set(forKernel);
    error.set(delayedStrobe("failed", dram.beatMoves().and(dram.failed).andNot(forKernel)));
    ignore(background.copyLine);
  }

  private static Sig whole(Burst burst) {
    return pack(burst.signals());
  }
}
