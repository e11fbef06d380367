package merit.gen.bus;

import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Hdl.wire;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.mux;

import merit.hdl.blocks.Sram;
import merit.hdl.core.Bundle;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/**
 * Serves a kernel's reads from the shared SRAM or from DRAM, a line in each cycle and in the order
 * in which they were asked for. DRAM's are sent on at once, so their latency passes while earlier
 * ones are served. An SRAM whose word is not taken reads it again, which saves a register for it.
 */
final class ReadRouter extends Component {
  /** Deep enough for an FPGA to use block RAM. */
  private static final int QUEUE_BITS = 7;

  private static final class Turn extends Bundle {
    final Sig isShared = field("isShared", 1, "The burst is for the shared SRAM.");
    final Sig beatsLeft = field("beatsLeft", Burst.LENGTH_BITS, "Its beats after this one.");
    final Sig line;

    Turn(BuildConfig build) {
      line = field("line", SharedSram.lineBits(build), "The line of this one.");
    }
  }

  final Aperture aperture = input("aperture", new Aperture());
  final ReadChannel kernel;
  final ReadChannel dram;
  final LineWrite write;

  private final BuildConfig build;

  ReadRouter(BuildConfig build) {
    super("ReadRouter", "Serves a kernel's reads in order, from the shared SRAM and from DRAM.");
    this.build = build;
    kernel = input("kernel", new ReadChannel(build));
    dram = output("dram", new ReadChannel(build));
    write = input("write", new LineWrite(build));
  }

  @Override
  protected void build() {
    SharedSram sram = instance("sram", () -> new SharedSram(build));
    Sig serving = reg("serving", 1, 0);
    Turn turn = reg("turn", new Turn(build));
    Turn oldest = wire("oldest", new Turn(build));
    Sig pop = wire("pop", 1);
    Sig hasOldest = queue(oldest, pop);

    Sig fromDram = named("fromDram", serving.andNot(turn.isShared));
    kernel.beatValid.set(mux(fromDram, dram.beatValid, sram.hasData));
    kernel.last.set(mux(fromDram, dram.last, turn.beatsLeft.is(0)));
    kernel.failed.set(fromDram.and(dram.failed));
    kernel.data.set(mux(fromDram, dram.data, sram.data));
    dram.beatReady.set(fromDram.and(kernel.beatReady));

    Sig free = named("free", serving.not().or(kernel.beatMoves().and(kernel.last)));
    Sig steps = named("steps", sram.hasData.and(kernel.beatReady));
    pop.set(free.and(hasOldest));
    Sig nextLine = named("nextLine", mux(free, oldest.line, turn.line.plus(steps)));
    turn.line.set(nextLine);
    turn.beatsLeft.set(mux(free, oldest.beatsLeft, turn.beatsLeft.minus(steps)));
    when(
        free,
        () -> {
          serving.set(hasOldest);
          turn.isShared.set(oldest.isShared);
        });
    sram.read.set(mux(free, hasOldest.and(oldest.isShared), turn.isShared));
    sram.readLine.set(nextLine);
    sram.write.set(write);
  }

  /** Keeps the bursts that wait their turn. Returns whether {@code oldest} is one. */
  private Sig queue(Turn oldest, Sig pop) {
    Sram turns = instance("turns", () -> new Sram(1 << QUEUE_BITS, oldest.width(), true));
    Sig head = reg("head", QUEUE_BITS + 1, 0);
    Sig tail = reg("tail", QUEUE_BITS + 1, 0);

    Burst burst = kernel.burst.data;
    Sig isShared = aperture.holds(burst);
    Sig room = named("room", head.xor(tail).isNot(1 << QUEUE_BITS));
    dram.burst.valid.set(kernel.burst.valid.and(room).andNot(isShared));
    dram.burst.data.set(burst);
    kernel.burst.ready.set(room.and(isShared.or(dram.burst.ready)));
    Sig pushing = named("pushing", kernel.burst.fire());
    when(pushing, () -> tail.set(tail.plus(1)));

    Sig nextHead = named("nextHead", mux(pop, head.plus(1), head));
    head.set(nextHead);
    Sig reading = named("reading", nextHead.is(tail).not());
    turns.access(
        reading,
        nextHead.resize(QUEUE_BITS),
        pushing,
        tail.resize(QUEUE_BITS),
        concat(burst.line.resize(oldest.line.width()), burst.lastBeat, isShared));
    oldest.unpack(turns.readData);
    return delayedStrobe("hasOldest", reading);
  }
}
