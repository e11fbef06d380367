package merit.gen.bus;

import static merit.hdl.core.Hdl.check;
import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Hdl.wire;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.mux;

import merit.hdl.blocks.Axi4;
import merit.hdl.blocks.Counters;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Bus;

/**
 * The last register before the AW channel. It also steers each burst's beats: to the bus, into the
 * shared SRAM, or nowhere if the burst is outside the window. The last two are answered from here,
 * perhaps before earlier bursts, since the writer only counts responses.
 */
final class WriteGate extends Component {
  /** Addresses can be 2 to this power of bursts ahead of their data. */
  private static final int LEAD_BITS = 2;

  final Aperture aperture = input("aperture", new Aperture());
  final Sig outside = output("outside", 1, "A burst outside the window is being answered.");
  final BusSettings settings;
  final Axi4.Write writer;
  final LineWrite shared;
  final Axi4.Write axi;

  private final BuildConfig build;

  WriteGate(BuildConfig build) {
    super("WriteGate", "Sends writes to the shared SRAM, or to the bus if inside the window.");
    this.build = build;
    settings = input("settings", new BusSettings(build));
    writer = input("writer", new Axi4.Write(build.axiBits()));
    shared = output("shared", new LineWrite(build));
    axi = output("axi", MemorySystem.writePort(build));
  }

  @Override
  protected void build() {
    Sig offered = reg("offered", 1, 0);
    Sig sharing = reg("sharing", 1, 0);
    Sig refused = reg("refused", 1, 0);
    Sig owed = reg("burstsOwed", LEAD_BITS + 1, 0);
    int lowBits = Bus.PAGE_BITS - log2(build.lineBytes());
    Sig lineInPage = reg("lineInPage", lowBits, 0);
    Sig page = reg("page", build.addressBits() - Bus.PAGE_BITS, 0);
    Sig lastBeat = reg("lastBeat", Burst.LENGTH_BITS, 0);

    Burst next = wire("next", new Burst(build));
    next.take(writer.aw, "write");
    Sig line = settings.busLine(next);
    Sig allowed = settings.allows(line, next.lastBeat);
    Sig isShared = build.sharedKb() > 0 ? aperture.holds(next) : constant(0, 1);
    ignore(aperture.open, aperture.segment);

    Sig toBus = named("toBus", owed.any());
    Sig local = named("isLocal", sharing.or(refused));
    Sig localBeat = named("localBeat", local.and(writer.wvalid).andNot(toBus));
    Sig localEnd = named("localEnd", localBeat.and(writer.wlast));
    Sig free = named("free", mux(local, localEnd, offered.not().or(axi.aw.ready)));
    writer.aw.ready.set(free.and(settings.open).andNot(owed.msb()));
    Sig taking = named("taking", writer.aw.valid.and(writer.aw.ready));
    Sig forBus = named("forBus", taking.andNot(isShared).and(allowed));
    when(localBeat, () -> lineInPage.set(lineInPage.plus(1)));
    when(
        free,
        () -> {
          offered.set(forBus);
          sharing.set(taking.and(isShared));
          refused.set(taking.andNot(isShared).andNot(allowed));
        });
    when(
        taking,
        () -> {
          page.set(line.from(lowBits));
          lineInPage.set(line.resize(lowBits));
          lastBeat.set(next.lastBeat);
        });
    Sig current = named("line", concat(page, lineInPage));
    settings.offer(axi.aw, Bus.WRITE_CACHE, offered, current, lastBeat);

    axi.wvalid.set(writer.wvalid.and(toBus));
    axi.wlast.set(writer.wlast);
    axi.wdata.set(writer.wdata);
    axi.wstrb.set(writer.wstrb);
    writer.wready.set(mux(toBus, axi.wready, local));
    Counters.upDown(owed, forBus, axi.wvalid.and(axi.wready).and(axi.wlast));
    shared.valid.set(localBeat.and(sharing));
    shared.line.set(current.resize(shared.line.width()));
    shared.strobes.set(writer.wstrb);
    shared.data.set(writer.wdata);

    respond(delayedStrobe("responding", localEnd), delayedStrobe("failing", localEnd.and(refused)));
  }

  private void respond(Sig responding, Sig failing) {
    writer.bvalid.set(axi.bvalid.or(responding));
    writer.bresp.set(mux(responding, failing.repeat(2), axi.bresp));
    writer.bid.set(axi.bid);
    axi.bready.set(writer.bready.andNot(responding));
    outside.set(failing);
    check("responses_are_taken", writer.bready.or(responding.not()), "a response was lost");
  }
}
