package merit.gen.fetch;

import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import merit.gen.link.Widths;
import merit.hdl.blocks.Axi4;
import merit.hdl.blocks.Counters;
import merit.hdl.blocks.Fifo;
import merit.hdl.core.Bundle;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;

/**
 * Writes lines. It keeps the latest line until the next arrives, to merge two parts of one line and
 * to join neighbours into a burst. A burst stays inside an aligned group of four lines, and goes on
 * the bus only when all its data is here, so a halt never leaves one unfinished.
 */
final class AxiWriter extends Component {
  private static final int BURST_BITS = 2;
  private static final int IN_FLIGHT_BITS = 6;

  private static final class WriteBeat extends Bundle {
    final Sig last = field("last", 1, "It ends its burst.");
    final Sig strobes;
    final Sig data;

    WriteBeat(BuildConfig build) {
      strobes = field("strobes", build.lineBytes(), "The bytes to write.");
      data = field("data", build.axiBits(), "Their values.");
    }
  }

  private static final class WriteBurst extends Bundle {
    final Sig lastBeat = field("lastBeat", BURST_BITS, "The burst's beats - 1.");
    final Sig line;

    WriteBurst(BuildConfig build) {
      line = field("line", Widths.line(build), "Its first line.");
    }
  }

  final Sig halt = input("halt", 1, "Start nothing new.");

  final Sig flush = input("flush", 1, "No more lines will come.");

  final Sig idle =
      output("idle", 1, "Every burst has had its response and, unless halted, no line is kept.");

  final Sig error = output("error", 1, "A pulse: a burst got an error response.");
  final Stream<BusLine> lines;
  final Axi4.Write axi;

  private final BuildConfig build;

  AxiWriter(BuildConfig build) {
    super("AxiWriter", "The write half of the AXI4 master.");
    this.build = build;
    lines = input("lines", new Stream<>(new BusLine(build)));
    axi = output("axi", new Axi4.Write(build.axiBits()));
  }

  @Override
  protected void build() {
    Fifo<WriteBeat> beats = Fifo.of("beats", 2 << BURST_BITS, () -> new WriteBeat(build));
    Fifo<WriteBurst> bursts = Fifo.of("bursts", 2, () -> new WriteBurst(build));
    Sig keeping = reg("keeping", 1, 0);
    BusLine kept = reg("kept", new BusLine(build));
    Sig beat = reg("beat", BURST_BITS, 0);
    Sig inFlight = reg("inFlight", IN_FLIGHT_BITS + 1, 0);
    Sig wholeBursts = reg("wholeBursts", BURST_BITS + 2, 0);

    BusLine next = lines.data;
    Sig keptLow = kept.address.resize(BURST_BITS);
    Sig nextLow = next.address.resize(BURST_BITS);
    Sig sameGroup =
        named("sameGroup", next.address.from(BURST_BITS).is(kept.address.from(BURST_BITS)));
    Sig merges = named("merges", keeping.and(lines.valid).and(sameGroup).and(nextLow.is(keptLow)));
    Sig joins =
        named(
            "joins",
            lines.valid.and(sameGroup).and(nextLow.is(keptLow.resize(BURST_BITS + 1).plus(1))));
    Sig room =
        named("room", beats.push.ready.and(bursts.push.ready).andNot(inFlight.msb()).andNot(halt));
    Sig leaves = named("leaves", keeping.and(room).and(lines.valid.or(flush)).andNot(merges));
    Sig closes = named("closes", leaves.andNot(joins));
    lines.ready.set(room);
    when(leaves, () -> keeping.set(0));
    when(lines.fire(), () -> keeping.set(1));
    when(lines.fire(), () -> keep(kept, merges));
    when(leaves, () -> beat.set(beat.plus(1).onlyIf(joins)));

    beats.push.valid.set(leaves);
    beats.push.data.last.set(joins.not());
    beats.push.data.strobes.set(kept.strobes);
    beats.push.data.data.set(kept.data);
    bursts.push.valid.set(closes);
    bursts.push.data.line.set(concat(kept.address.from(BURST_BITS), keptLow.minus(beat)));
    bursts.push.data.lastBeat.set(beat);

    axi.aw.offer(bursts.pop.valid, bursts.pop.data.line, bursts.pop.data.lastBeat);
    bursts.pop.ready.set(axi.aw.ready);
    Sig sending = named("sending", beats.pop.valid.and(wholeBursts.any()));
    axi.wvalid.set(sending);
    axi.wlast.set(beats.pop.data.last.onlyIf(sending));
    axi.wdata.set(beats.pop.data.data.onlyIf(sending));
    axi.wstrb.set(beats.pop.data.strobes.onlyIf(sending));
    beats.pop.ready.set(sending.and(axi.wready));
    Counters.upDown(wholeBursts, closes, beats.pop.ready.and(axi.wlast));

    axi.bready.set(1);
    Counters.upDown(inFlight, closes, axi.bvalid);
    error.set(delayedStrobe("failed", axi.bvalid.and(axi.bresp.msb())));
    idle.set(inFlight.is(0).and(halt.or(keeping.not())));
    ignore(axi.bid);
  }

  /** Bytes with no strobe are zero, so that no stale or unknown data reaches the bus. */
  private void keep(BusLine kept, Sig merges) {
    BusLine next = lines.data;
    kept.address.set(next.address);
    kept.strobes.set(next.strobes.or(kept.strobes.onlyIf(merges)));
    kept.data.set(
        pack(
            each(
                build.lineBytes(),
                w ->
                    mux(
                        next.strobes.bit(w),
                        next.data.bits(Byte.SIZE * w, Byte.SIZE),
                        kept.data.bits(Byte.SIZE * w, Byte.SIZE).onlyIf(merges)))));
  }
}
