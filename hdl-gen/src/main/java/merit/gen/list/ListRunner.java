package merit.gen.list;

import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Logic.anyOf;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.log2;

import java.util.List;
import java.util.function.Function;
import merit.gen.bus.BackgroundLink;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Bus;
import merit.ref.contract.Field;
import merit.ref.contract.Layout;
import merit.ref.contract.ListFormat;
import merit.ref.contract.ListFormat.Operation;

/**
 * Performs a command list, an entry in each cycle. It is held in reset unless a list is running.
 * With no shared SRAM it skips copies: a list that has any is for another build, and stops at its
 * first kernel.
 */
public final class ListRunner extends Component {
  public final ListLink control = input("control", new ListLink());
  public final BackgroundLink reads;
  public final Sig readData;

  private final BuildConfig build;

  public ListRunner(BuildConfig build) {
    super("ListRunner", "Loads and starts the kernels of a command list, and makes its copies.");
    this.build = build;
    reads = output("reads", new BackgroundLink(build));
    readData = input("readData", build.axiBits(), "The line on the master port.");
  }

  @Override
  protected void build() {
    ListReader reader = instance("reader", () -> new ListReader(build));
    reader.load.set(control.load);
    reader.address.set(control.address);
    reader.halt.set(control.halt);
    reads.list.valid.set(reader.wants);
    reads.list.data.line.set(reader.line);
    reads.list.data.lastBeat.set(-1);
    reader.asked.set(reads.list.fire());
    reader.arrives.set(reads.entriesValid);
    reader.data.set(readData);

    Sig entry = reader.entry;
    Sig value = part(entry, ListFormat.VALUE);
    Sig code = part(entry, ListFormat.OPERATION);
    Sig launching = reg("launching", 1, 0);
    Sig due = named("due", reader.valid.and(control.proceed).andNot(launching.or(control.halt)));
    Function<Operation, Sig> is = operation -> due.and(code.is(operation.code()));
    Sig word = relocated(value, code);

    Sig clears = named("clears", is.apply(Operation.CLEAR));
    Sig sets =
        anyOf(
            List.of(Operation.SET, Operation.SET_DRAM, Operation.SET_SHARED).stream()
                .map(is)
                .toList());
    Sig writes = named("writes", clears.or(sets));
    control.descriptor.valid.set(writes);
    control.descriptor.clear.set(clears);
    control.descriptor.word.set(part(entry, ListFormat.TARGET).resize(Layout.WORD_BITS));
    control.descriptor.data.set(word);

    Sig runs = named("runs", is.apply(Operation.RUN));
    launching.set(runs);
    control.run.set(launching);

    Sig copies = named("copies", is.apply(Operation.COPY));
    Sig waits = named("waits", is.apply(Operation.WAIT));
    Sig ends = named("ends", is.apply(Operation.END));
    Sig heldUp = named("heldUp", copy(entry, word, copies, waits.or(ends)));
    Sig known = named("known", writes.or(runs).or(copies).or(waits).or(ends));
    reader.taken.set(known.andNot(ends.or(heldUp)));
    reads.urgent.set(delayedStrobe("urgent", heldUp));
    control.ended.set(ends.andNot(heldUp));
    control.bad.set(due.andNot(known));
    ignore(entry);
  }

  /** An offset in DRAM gains the base, and one in the shared SRAM only the base's segment. */
  private Sig relocated(Sig value, Sig code) {
    int low = log2(ListFormat.ALIGNMENT);
    int inSegment = Bus.SEGMENT_BITS - low;
    Sig inDram =
        named("inDram", code.is(Operation.SET_DRAM.code()).or(code.is(Operation.COPY.code())));
    Sig added =
        concat(
            control.base.from(inSegment).onlyIf(inDram.or(code.is(Operation.SET_SHARED.code()))),
            control.base.resize(inSegment).onlyIf(inDram));
    return named("relocated", concat(value.from(low).plus(added), value.resize(low)));
  }

  /** Returns whether the entry must wait for the copier. The value of END is 0. */
  private Sig copy(Sig entry, Sig from, Sig copies, Sig waits) {
    if (build.sharedKb() == 0) {
      reads.copy.valid.set(0);
      reads.copy.data.signals().forEach(field -> field.set(0));
      reads.copyLine.set(0);
      ignore(reads.copy.ready, reads.idle, reads.copyMoves);
      return constant(0, 1);
    }
    Copier copier = instance("copier", () -> new Copier(build));
    copier.halt.set(control.halt);
    copier.copies.valid.set(copies);
    copier.copies.data.from.set(from.from(log2(build.lineBytes())));
    copier.copies.data.to.set(part(entry, ListFormat.copyLine(build)));
    copier.copies.data.span.set(part(entry, ListFormat.copySpan(build)));
    reads.copy.valid.set(copier.wants);
    reads.copy.data.line.set(copier.line);
    reads.copy.data.lastBeat.set(copier.lastBeat);
    reads.copyLine.set(copier.target);
    copier.asked.set(reads.copy.fire());
    copier.inFlight.set(reads.idle.not());
    copier.arrives.set(reads.copyMoves);
    Sig tooMany = entry.resize(Copier.COUNT_BITS).below(copier.unfinished);
    return copies.andNot(copier.copies.ready).or(waits.and(tooMany));
  }

  private static Sig part(Sig entry, Field field) {
    return entry.bits(Integer.SIZE * field.word() + field.low(), field.width());
  }
}
