package merit.gen.fetch;

import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import merit.gen.link.Widths;
import merit.hdl.blocks.Axi4;
import merit.hdl.blocks.BankedFifo;
import merit.hdl.blocks.Counters;
import merit.hdl.blocks.Fifo;
import merit.hdl.core.Bundle;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;

/**
 * Writes bytes in whole lines and long bursts. A burst goes on the bus only when all its data is
 * here, so a halt never leaves one unfinished.
 */
final class AxiWriter extends Component {
  private static final int IN_FLIGHT_BITS = 6;

  /** Enough for a burst of one beat in every cycle, while their data passes its queue. */
  private static final int WAITING_BURSTS = 4;

  private static final class WriteBurst extends Bundle {
    final Sig lastBeat;
    final Sig line;

    WriteBurst(BuildConfig build) {
      lastBeat = field("lastBeat", log2(build.writeBurst()), "The burst's beats - 1.");
      line = field("line", Widths.line(build), "Its first line.");
    }
  }

  final Sig halt = input("halt", 1, "Start nothing new.");
  final Sig flush = input("flush", 1, "No more bytes will come.");
  final Sig idle =
      output("idle", 1, "Every burst has had its response and, unless halted, no byte is kept.");
  final Sig error = output("error", 1, "A pulse: a burst got an error response.");
  final Stream<Straddle> bytes;
  final Axi4.Write axi;

  private final BuildConfig build;

  AxiWriter(BuildConfig build) {
    super("AxiWriter", "The write half of the AXI4 master.");
    this.build = build;
    bytes = input("bytes", new Stream<>(new Straddle(build)));
    axi = output("axi", new Axi4.Write(build.axiBits()));
  }

  @Override
  protected void build() {
    int burstBits = log2(build.writeBurst());
    LinePacker packer = instance("packer", () -> new LinePacker(build));
    Queue<WriteBeat> beats = beatQueue();
    Fifo<WriteBurst> bursts = Fifo.of("bursts", WAITING_BURSTS, () -> new WriteBurst(build));
    Sig beat = reg("beat", burstBits, 0);
    Sig inFlight = reg("inFlight", IN_FLIGHT_BITS + 1, 0);
    Sig wholeBursts = reg("wholeBursts", IN_FLIGHT_BITS + 1, 0);

    packer.bytes.set(bytes);
    packer.flush.set(flush);
    Sig mayClose =
        named(
            "mayClose",
            bursts.push.ready.andNot(inFlight.msb().or(wholeBursts.msb())).andNot(halt));
    packer.beats.ready.set(beats.push().ready.and(mayClose));
    beats.push().valid.set(packer.beats.valid.and(mayClose));
    beats.push().data.set(packer.beats.data);
    Sig leaves = named("leaves", packer.beats.fire());
    Sig closes = named("closes", leaves.and(packer.beats.data.last));
    when(leaves, () -> beat.set(beat.plus(1).onlyIf(closes.not())));
    bursts.push.valid.set(closes);
    bursts.push.data.line.set(
        concat(packer.line.from(burstBits), packer.line.resize(burstBits).minus(beat)));
    bursts.push.data.lastBeat.set(beat);

    axi.aw.offer(bursts.pop.valid, bursts.pop.data.line, bursts.pop.data.lastBeat);
    bursts.pop.ready.set(axi.aw.ready);
    WriteBeat next = beats.pop().data;
    Sig sending = named("sending", beats.pop().valid.and(wholeBursts.any()));
    Sig strobes = named("strobes", next.strobes.onlyIf(sending));
    List<Sig> data = next.data.split(Byte.SIZE);
    axi.wvalid.set(sending);
    axi.wlast.set(next.last.onlyIf(sending));
    // Bytes with no strobe are zero, so that no stale or unknown data reaches the bus.
    axi.wdata.set(pack(each(data.size(), b -> data.get(b).onlyIf(strobes.bit(b)))));
    axi.wstrb.set(strobes);
    beats.pop().ready.set(sending.and(axi.wready));
    Counters.upDown(wholeBursts, closes, beats.pop().ready.and(axi.wlast));

    axi.bready.set(1);
    Counters.upDown(inFlight, closes, axi.bvalid);
    error.set(delayedStrobe("failed", axi.bvalid.and(axi.bresp.msb())));
    idle.set(inFlight.is(0).and(halt.or(packer.keeping.or(bytes.valid).not())));
    ignore(axi.bid);
  }

  private record Queue<B extends Bundle>(Stream<B> push, Stream<B> pop) {}

  /** One burst gathers while another leaves. */
  private Queue<WriteBeat> beatQueue() {
    if (!build.queuesBeatsInSram()) {
      Fifo<WriteBeat> registers =
          Fifo.of("beats", 2 * build.writeBurst(), () -> new WriteBeat(build));
      return new Queue<>(registers.push, registers.pop);
    }
    BankedFifo<WriteBeat> banks =
        BankedFifo.of("beats", BankedFifo.MIN_DEPTH, () -> new WriteBeat(build));
    return new Queue<>(banks.push, banks.pop);
  }
}
