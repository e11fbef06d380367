package merit.gen.control;

import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.oneHot;
import static merit.hdl.core.Logic.shifted;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import merit.gen.bus.Aperture;
import merit.gen.bus.BusSettings;
import merit.gen.link.DescriptorWrite;
import merit.gen.link.Hub;
import merit.gen.link.WorkLink;
import merit.gen.list.ListLink;
import merit.hdl.blocks.AxiLite;
import merit.hdl.blocks.Counters;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Bus;
import merit.ref.contract.Feature;
import merit.ref.contract.Registers;
import merit.ref.contract.Registers.Command;
import merit.ref.contract.Registers.Register;
import merit.ref.contract.Registers.Status;
import merit.ref.contract.Signature;

/** The control port's registers: it decodes the host's writes, and answers its reads. */
public final class Controller extends Component {
  private static final int CYCLE_BITS = 48;

  public final AxiLite axi = input("s_axi", new AxiLite(Registers.ADDRESS_BITS));
  public final Sig irq = output("irq", 1, "The DONE bit of STATUS.");
  public final DescriptorWrite descriptor = output("descriptor", new DescriptorWrite());

  public final Sig running =
      output("running", 1, "Low holds the dispatcher, the MMU and the TAUs in reset.");

  public final Sig halt = output("halt", 1, "Start nothing new on the bus.");
  public final ListLink list = output("list", new ListLink());
  public final Aperture aperture = output("aperture", new Aperture());
  public final RunEvents events = input("events", new RunEvents());
  public final Sig offering = input("offering", 1, "An address is offered on the master port.");
  public final Sig readBeat = input("readBeat", 1, "A beat of data was read.");
  public final Sig writeBeat = input("writeBeat", 1, "A beat of data was written.");
  public final Sig clearCounters = output("clearCounters", 1, "Zero the TAUs' counters.");
  public final Sig counterIndex =
      output("counterIndex", WorkLink.COUNTER_INDEX_BITS, "The counter that the host reads.");
  public final Sig counterValue = input("counterValue", 32, "Its value.");
  public final Sig counterTau;
  public final BusSettings settings;

  private final BuildConfig build;

  public Controller(BuildConfig build) {
    super("Controller", "Control and status registers, interrupt and cycle counters.");
    this.build = build;
    counterTau = output("counterTau", build.taus(), "Its TAU.");
    settings = output("settings", new BusSettings(build));
  }

  @Override
  protected void build() {
    int depth = Hub.depth(build.taus());
    ControlPort port = instance("port", () -> new ControlPort(2 * depth + 4));
    Supervisor supervisor = instance("supervisor", () -> new Supervisor(depth));
    DescriptorLoader loader = instance("loader", () -> new DescriptorLoader(build));
    BusRegisters bus = instance("bus", () -> new BusRegisters(build));
    port.axi.set(axi);

    Function<Register, Sig> to = register -> port.writeWord.is(register.address() / 4);
    Sig toControl = named("toControl", port.write.and(to.apply(Register.CONTROL)));
    Function<Command, Sig> given = command -> toControl.and(port.writeData.bit(command.bit()));
    Sig toDescriptor = port.writeWord.msb();
    Sig sets =
        named(
            "sets",
            toDescriptor
                .or(bus.writable)
                .or(to.apply(Register.BASE))
                .or(to.apply(Register.START_LIST)));
    Sig needsIdle =
        given.apply(Command.START).or(given.apply(Command.CLEAR)).or(port.write.and(sets));
    Sig busy = supervisor.status.bit(Status.BUSY.bit());
    Sig refused = named("refused", busy.and(needsIdle));
    port.writeRefused.set(refused.or(toControl.or(sets).not()));
    Sig writing = named("writing", port.write.andNot(busy));

    loader.hostWrites.set(writing.and(toDescriptor));
    loader.hostClears.set(given.apply(Command.CLEAR).andNot(busy));
    loader.hostWord.set(port.writeWord.resize(loader.hostWord.width()));
    loader.hostData.set(port.writeData);
    loader.listing.set(supervisor.listing);
    loader.list.set(list.descriptor);
    descriptor.set(loader.descriptor);

    // No address is offered between runs. Saying so here lets the window be proved on its own.
    bus.write.set(writing.andNot(offering));
    bus.word.set(port.writeWord);
    bus.data.set(port.writeData);
    bus.lock.set(given.apply(Command.LOCK));
    bus.open.set(busy);
    settings.set(bus.settings);

    Sig base = reg("base", list.base.width(), 0);
    when(
        writing.and(to.apply(Register.BASE)),
        () -> base.set(port.writeData.from(Integer.SIZE - base.width())));
    list.base.set(base);
    list.load.set(writing.and(to.apply(Register.START_LIST)));
    list.address.set(port.writeData);
    list.proceed.set(supervisor.between);
    list.halt.set(supervisor.halt.or(supervisor.listing.not()));
    aperture.open.set(supervisor.listing);
    // No offset from the base reaches the segment before its own.
    aperture.segment.set(base.from(base.width() - aperture.segment.width()).minus(1));

    supervisor.start.set(given.apply(Command.START).andNot(busy));
    supervisor.startList.set(list.load);
    supervisor.abort.set(given.apply(Command.ABORT));
    supervisor.acknowledge.set(given.apply(Command.ACKNOWLEDGE));
    supervisor.refused.set(refused);
    supervisor.matches.set(loader.matches);
    supervisor.listRuns.set(list.run);
    supervisor.listEnded.set(list.ended);
    supervisor.listBad.set(list.bad);
    supervisor.events.set(events);
    running.set(supervisor.running);
    halt.set(supervisor.halt);
    irq.set(supervisor.status.bit(Status.DONE.bit()));
    serveReads(port, supervisor, bus.locked);
  }

  private void serveReads(ControlPort port, Supervisor supervisor, Sig locked) {
    Sig start = named("start", supervisor.start.or(supervisor.startList));
    Sig clearing = reg("clearing", 1, 1);
    clearing.set(start);
    clearCounters.set(clearing);
    Sig status = supervisor.status;
    Sig cycles =
        Counters.events(
            "cycles",
            CYCLE_BITS,
            start.or(status.bit(Status.RESET.bit())),
            status.bit(Status.BUSY.bit()));
    Sig first = named("windowFirst", shifted(settings.firstPage, Bus.PAGE_BITS).resize(Long.SIZE));
    Sig last = named("windowLast", shifted(settings.lastPage, Bus.PAGE_BITS).resize(Long.SIZE));
    int shape =
        Bus.ADDRESS_BITS.place(build.addressBits()) | Bus.HAS_QOS.place(build.get(Feature.QOS));
    List<Sig> values = new ArrayList<>();
    for (Register register : Register.values()) {
      values.add(
          switch (register) {
            case ID -> constant(Registers.ID_VALUE, 32);
            case BUILD, BUILD1, BUILD2 ->
                constant(Signature.words(build).get(Registers.BUILD.indexOf(register)), 32);
            case CONTROL, BASE, START_LIST -> constant(0, 32);
            case STATUS -> status;
            case CYCLES_LOW -> cycles.resize(32);
            case CYCLES_HIGH -> cycles.from(32);
            case READ_BEATS ->
                Counters.events("readBeats", 32, clearing, delayedStrobe("sawRead", readBeat));
            case WRITE_BEATS ->
                Counters.events("writeBeats", 32, clearing, delayedStrobe("sawWrite", writeBeat));
            case KERNELS -> supervisor.kernels;
            case BUS -> concat(locked, constant(shape, Bus.LOCKED.low()));
            case ATTRIBUTES -> settings.attributes;
            case WINDOW_FIRST_LOW -> first.resize(32);
            case WINDOW_FIRST_HIGH -> first.from(32);
            case WINDOW_LAST_LOW -> last.resize(32);
            case WINDOW_LAST_HIGH -> last.from(32);
          });
    }

    Sig word = port.readWord;
    int tauLow = WorkLink.COUNTER_INDEX_BITS;
    int tauBits = log2(BuildConfig.MAX_TAUS);
    Sig isCounter = word.from(tauLow + tauBits).is(Registers.COUNTERS >> (tauLow + tauBits + 2));
    counterIndex.set(word.resize(tauLow));
    counterTau.set(oneHot(word.bits(tauLow, tauBits), build.taus()).onlyIf(isCounter));
    Sig register = select("askedRegister", word.resize(bitsFor(values.size() - 1)), values);
    port.readData.set(mux(word.below(values.size()), register, counterValue));
  }
}
