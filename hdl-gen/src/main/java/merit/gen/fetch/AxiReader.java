package merit.gen.fetch;

import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.shifted;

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
 * Reads ranges of lines in bursts, many in flight. A burst stays inside an aligned group of 16
 * lines, so it never crosses 4 KB.
 */
final class AxiReader extends Component {
  private static final int BURST_BITS = 4;
  private static final int IN_FLIGHT_BITS = 6;

  /** One line of read data. */
  static final class Beat extends Bundle {
    final Sig data;

    Beat(BuildConfig build) {
      data = field("data", build.axiBits(), "One bus line.");
    }
  }

  final Sig halt = input("halt", 1, "Start nothing new, and discard what arrives.");

  final Sig idle = output("idle", 1, "No burst is in flight.");
  final Sig error = output("error", 1, "A pulse: a beat came with an error response.");
  final Stream<LineRange> lines;
  final Stream<Beat> beats;
  final Axi4.Read axi;

  private final BuildConfig build;

  AxiReader(BuildConfig build) {
    super("AxiReader", "The read half of the AXI4 master.");
    this.build = build;
    lines = input("lines", new Stream<>(new LineRange(build)));
    beats = output("beats", new Stream<>(new Beat(build)));
    axi = output("axi", new Axi4.Read(build.axiBits()));
  }

  @Override
  protected void build() {
    Sig offered = reg("offered", 1, 0);
    Sig pending = reg("pending", 1, 0);
    Sig first = reg("first", Widths.line(build));
    Sig last = reg("last", first.width());
    Sig inFlight = reg("inFlight", IN_FLIGHT_BITS + 1, 0);

    Sig endsRange = named("endsRange", first.from(BURST_BITS).is(last.from(BURST_BITS)));
    Sig lastInGroup = mux(endsRange, last.resize(BURST_BITS), constant(-1, BURST_BITS));
    Sig free = named("free", offered.not().or(axi.ar.ready));
    Sig issue = named("issue", pending.and(free).andNot(halt).andNot(inFlight.msb()));
    Sig vacant = named("vacant", pending.not().or(issue.and(endsRange)));
    // A range that has to wait takes in those that continue it, so a slow bus gets long bursts.
    lines.ready.set(vacant.or(lines.valid.and(lines.data.first.is(last.plus(1)))));
    when(free, () -> offered.set(issue));
    when(vacant, () -> pending.set(lines.valid));
    when(lines.fire(), () -> last.set(lines.data.last));
    when(
        vacant.or(issue),
        () ->
            first.set(
                mux(
                    vacant,
                    lines.data.first,
                    shifted(first.from(BURST_BITS).plus(1), BURST_BITS))));
    axi.ar.offer(
        offered,
        held("burstLine", issue, first),
        held("burstLastBeat", issue, lastInGroup.minus(first.resize(BURST_BITS))));

    Fifo<Beat> received = Fifo.of("received", 2, () -> new Beat(build));
    Sig arrives = named("arrives", axi.rvalid.and(axi.rready));
    axi.rready.set(received.push.ready.or(halt));
    received.push.valid.set(axi.rvalid.andNot(halt));
    received.push.data.data.set(axi.rdata);
    beats.set(received.pop);

    Counters.upDown(inFlight, issue, arrives.and(axi.rlast));
    error.set(delayedStrobe("failed", arrives.and(axi.rresp.msb())));
    idle.set(inFlight.is(0));
    ignore(axi.rid);
  }
}
