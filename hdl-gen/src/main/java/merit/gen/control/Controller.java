package merit.gen.control;

import static merit.hdl.core.Hdl.delayed;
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
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.oneHot;
import static merit.hdl.core.Logic.pack;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import merit.gen.link.DescriptorWrite;
import merit.gen.link.Hub;
import merit.gen.link.WorkLink;
import merit.hdl.blocks.AxiLite;
import merit.hdl.blocks.Counters;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;
import merit.ref.contract.Registers;
import merit.ref.contract.Registers.Command;
import merit.ref.contract.Registers.Register;
import merit.ref.contract.Registers.Status;
import merit.ref.contract.Signature;

/**
 * The control and status registers. The rest of the chip is held in reset between runs, so every
 * kernel starts from the same state, however the one before it ended.
 */
public final class Controller extends Component {
  private static final int CYCLE_BITS = 48;

  public final AxiLite axi = input("s_axi", new AxiLite(Registers.ADDRESS_BITS));
  public final Sig irq = output("irq", 1, "The DONE bit of STATUS.");
  public final DescriptorWrite descriptor = output("descriptor", new DescriptorWrite());

  public final Sig running =
      output("running", 1, "Low holds the dispatcher, the MMU and the TAUs in reset.");

  public final Sig halt = output("halt", 1, "Start nothing new on the bus.");

  public final Sig workDone = input("workDone", 1, "Every result has reached the MMU.");

  public final Sig busIdle = input("busIdle", 1, "No transaction is in flight.");
  public final Sig readError = input("readError", 1, "A pulse: a read got an error response.");
  public final Sig writeError = input("writeError", 1, "A pulse: a write did.");
  public final Sig readBeat = input("readBeat", 1, "A beat of data was read.");
  public final Sig writeBeat = input("writeBeat", 1, "A beat of data was written.");
  public final Sig clearCounters = output("clearCounters", 1, "Zero the TAUs' counters.");
  public final Sig counterIndex =
      output("counterIndex", WorkLink.COUNTER_INDEX_BITS, "The counter that the host reads.");
  public final Sig counterValue = input("counterValue", 32, "Its value.");
  public final Sig counterTau;

  private final BuildConfig build;
  private final Map<Status, Sig> status = new EnumMap<>(Status.class);

  public Controller(BuildConfig build) {
    super("Controller", "Control and status registers, interrupt and cycle counters.");
    this.build = build;
    counterTau = output("counterTau", build.taus(), "Its TAU.");
  }

  @Override
  protected void build() {
    int depth = Hub.depth(build.taus());
    ControlPort port = instance("port", () -> new ControlPort(2 * depth + 4));
    port.axi.set(axi);
    for (Status bit : Status.values()) {
      status.put(
          bit,
          reg("status_" + bit.name().toLowerCase(Locale.ROOT), 1, bit == Status.RESET ? 1 : 0));
    }

    Sig busy = flag(Status.BUSY);
    Sig toControl =
        named("toControl", port.write.and(port.writeWord.is(Register.CONTROL.address() / 4)));
    Function<Command, Sig> given = command -> toControl.and(port.writeData.bit(command.bit()));
    Sig toDescriptor = named("toDescriptor", port.write.and(port.writeWord.msb()));
    Sig refused =
        named(
            "refused",
            busy.and(toDescriptor.or(given.apply(Command.START)).or(given.apply(Command.CLEAR))));
    port.writeRefused.set(refused.or(toControl.or(toDescriptor).not()));
    Sig matches =
        passDescriptor(
            port,
            toDescriptor.andNot(busy),
            named("clear", given.apply(Command.CLEAR).andNot(busy)));

    Sig start = named("start", given.apply(Command.START).andNot(busy));
    when(given.apply(Command.ACKNOWLEDGE), () -> flag(Status.DONE).set(0));
    when(refused, () -> flag(Status.REFUSED_WRITE).set(1));
    supervise(start.and(matches), given.apply(Command.ABORT), depth);
    when(
        start,
        () ->
            status.forEach(
                (bit, flag) ->
                    flag.set(
                        switch (bit) {
                          case BUSY -> matches;
                          case WRONG_BUILD, DONE -> matches.not();
                          default -> constant(0, 1);
                        })));
    irq.set(flag(Status.DONE));
    serveReads(port, start);
  }

  /** Returns whether the loaded descriptor is for this build. */
  private Sig passDescriptor(ControlPort port, Sig write, Sig clear) {
    Sig matches = reg("descriptorMatches", Signature.WORDS, 0);
    Sig page = reg("page", Layout.PAGE.width(), 0);
    Sig word = port.writeWord.resize(port.writeWord.width() - 1);
    Sig writing = named("writing", write);
    for (int n = 0; n < Signature.WORDS; n++) {
      Sig match = matches.bit(n);
      Sig expected = signature(n);
      when(
          writing.and(word.is(Layout.BUILD.get(n).word())),
          () -> match.set(port.writeData.is(expected)));
    }
    when(
        writing.and(word.is(Layout.PAGE.word())),
        () -> page.set(port.writeData.resize(page.width())));
    // A word that is not written is zero.
    when(
        clear,
        () ->
            matches.set(
                pack(
                    each(
                        Signature.WORDS,
                        n -> constant(Signature.words(build).get(n) == 0 ? 1 : 0, 1)))));
    when(clear, () -> page.set(0));
    Sig paged = concat(constant(1, 1), page, word.resize(log2(Layout.PAGE_WORDS)));
    descriptor.valid.set(delayedStrobe("passed_valid", writing.or(clear)));
    descriptor.clear.set(delayed("passed_clear", clear));
    descriptor.word.set(delayed("passed_word", mux(word.below(Layout.PAGE_WINDOW), word, paged)));
    descriptor.data.set(delayed("passed_data", port.writeData.onlyIf(clear.not())));
    return matches.is(-1);
  }

  private void supervise(Sig start, Sig abort, int depth) {
    Sig busy = flag(Status.BUSY);
    Sig active = reg("active", 1, 0);
    Sig halting = reg("halting", 1, 0);
    // The last descriptor word and the counter clear must reach the farthest TAU first.
    Sig settling = reg("settling", depth + 1, 0);
    settling.set(concat(settling.resize(depth), start));
    when(settling.msb(), () -> active.set(1));

    Sig stopping = named("stopping", busy.and(abort).or(readError).or(writeError));
    when(busy.and(abort), () -> flag(Status.ABORTED).set(1));
    when(readError, () -> flag(Status.READ_ERROR).set(1));
    when(writeError, () -> flag(Status.WRITE_ERROR).set(1));
    when(stopping, () -> halting.set(1));
    when(
        active.and(busIdle).and(halting.or(workDone)),
        () -> {
          active.set(0);
          halting.set(0);
          busy.set(0);
          flag(Status.DONE).set(1);
        });
    running.set(active);
    halt.set(halting);
  }

  private void serveReads(ControlPort port, Sig start) {
    Sig clearing = reg("clearing", 1, 1);
    clearing.set(start);
    clearCounters.set(clearing);
    Sig cycles =
        Counters.events("cycles", CYCLE_BITS, start.or(flag(Status.RESET)), flag(Status.BUSY));
    List<Sig> values = new ArrayList<>();
    for (Register register : Register.values()) {
      values.add(
          switch (register) {
            case ID -> constant(Registers.ID_VALUE, 32);
            case BUILD, BUILD1, BUILD2 -> signature(Registers.BUILD.indexOf(register));
            case CONTROL -> constant(0, 32);
            case STATUS -> pack(List.copyOf(status.values()));
            case CYCLES_LOW -> cycles.resize(32);
            case CYCLES_HIGH -> cycles.from(32);
            case READ_BEATS ->
                Counters.events("readBeats", 32, clearing, delayedStrobe("sawRead", readBeat));
            case WRITE_BEATS ->
                Counters.events("writeBeats", 32, clearing, delayedStrobe("sawWrite", writeBeat));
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

  private Sig signature(int word) {
    return constant(Signature.words(build).get(word), Integer.SIZE);
  }

  private Sig flag(Status bit) {
    return Objects.requireNonNull(status.get(bit));
  }
}
