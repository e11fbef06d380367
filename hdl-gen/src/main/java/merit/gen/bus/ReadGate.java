package merit.gen.bus;

import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.mux;

import merit.hdl.blocks.Axi4;
import merit.hdl.blocks.Counters;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Bus;

/**
 * The last register before the AR channel. A burst outside the window never reaches the bus: when
 * those before it are done, it gets errors from here.
 */
final class ReadGate extends Component {
  static final int IN_FLIGHT_BITS = 8;

  final Sig inFlight = output("inFlight", IN_FLIGHT_BITS, "Bursts taken and not yet answered.");
  final Sig outside = output("outside", 1, "A burst outside the window is being answered.");
  final BusSettings settings;
  final ReadChannel reads;
  final Axi4.Read axi;

  ReadGate(BuildConfig build) {
    super("ReadGate", "Puts reads on the bus, if they are inside the window.");
    settings = input("settings", new BusSettings(build));
    reads = input("reads", new ReadChannel(build));
    axi = output("axi", MemorySystem.readPort(build));
  }

  @Override
  protected void build() {
    Sig offered = reg("offered", 1, 0);
    Sig refused = reg("refused", 1, 0);
    Sig bursts = reg("bursts", IN_FLIGHT_BITS, 0);
    // These are reset and take only real bursts, so that nothing unknown ever reaches the bus.
    Sig lastBeat = reg("lastBeat", Burst.LENGTH_BITS, 0);
    Sig current = reg("line", axi.ar.addr.width() - log2(reads.data.width() / Byte.SIZE), 0);

    Burst next = reads.burst.data;
    Sig line = settings.busLine(next);
    Sig allowed = settings.allows(line, next.lastBeat);
    Sig free = named("free", offered.not().or(axi.ar.ready).andNot(refused));
    reads.burst.ready.set(free.and(settings.open).andNot(bursts.msb()));
    Sig taking = named("taking", reads.burst.fire());
    when(
        free,
        () -> {
          offered.set(taking.and(allowed));
          refused.set(taking.andNot(allowed));
        });
    when(
        taking,
        () -> {
          current.set(line);
          lastBeat.set(next.lastBeat);
        });
    settings.offer(axi.ar, Bus.READ_CACHE, offered, current, lastBeat);

    Sig answering = named("answering", refused.and(bursts.is(1)));
    when(
        answering.and(reads.beatReady),
        () -> {
          lastBeat.set(lastBeat.minus(1));
          refused.set(lastBeat.any());
        });
    reads.beatValid.set(axi.rvalid.or(answering));
    reads.last.set(mux(answering, lastBeat.is(0), axi.rlast));
    reads.failed.set(axi.rresp.msb().or(answering));
    reads.data.set(axi.rdata);
    axi.rready.set(reads.beatReady);

    Counters.upDown(bursts, taking, reads.beatMoves().and(reads.last));
    inFlight.set(bursts);
    outside.set(answering);
    ignore(axi.rid, axi.rresp);
  }
}
