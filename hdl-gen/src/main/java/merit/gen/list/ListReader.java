package merit.gen.list;

import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.shifted;

import merit.gen.link.Widths;
import merit.hdl.blocks.Sram;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;
import merit.ref.contract.ListFormat;
import merit.ref.contract.ListFormat.Operation;

/**
 * Reads a list ahead into an SRAM, a burst at a time, until one ends with END. It offers an entry
 * in every cycle, straight from the SRAM, which reads it again until it is taken.
 */
final class ListReader extends Component {
  /** About three kernels. */
  private static final int BUFFER_BYTES = 2048;

  private static final int MIN_GROUPS = 4;
  private static final int ENTRY_BITS = Byte.SIZE * ListFormat.ENTRY_BYTES;

  final Sig load = input("load", 1, "A list is about to start.");
  final Sig address = input("address", Layout.ADDRESS_BITS, "Its address.");
  final Sig halt = input("halt", 1, "Ask for no more.");
  final Sig wants = output("wants", 1, "A burst of the list is wanted.");
  final Sig asked = input("asked", 1, "It is on its way.");
  final Sig arrives = input("arrives", 1, "One of its lines is here.");
  final Sig valid = output("valid", 1, "An entry is offered.");
  final Sig entry = output("entry", ENTRY_BITS, "The entry.");
  final Sig taken = input("taken", 1, "It is done.");
  final Sig line;
  final Sig data;

  private final BuildConfig build;

  ListReader(BuildConfig build) {
    super("ListReader", "Reads a command list ahead of the kernels.");
    this.build = build;
    line = output("line", Widths.line(build), "The first line of that burst.");
    data = input("data", build.axiBits(), "The line that is here.");
  }

  @Override
  protected void build() {
    int groupBits = ListFormat.GROUP_BITS;
    int lines = Math.max(BUFFER_BYTES / build.lineBytes(), MIN_GROUPS << groupBits);
    int rowBits = log2(lines);
    int entryBits = log2(build.axiBits() / ENTRY_BITS);
    boolean dual = build.sram() == BuildConfig.Sram.DUAL;
    Sram buffer = instance("buffer", () -> new Sram(lines, build.axiBits(), dual));
    Sig group = reg("nextGroup", line.width() - groupBits);
    Sig expecting = reg("expecting", 1, 0);
    Sig tail = reg("tail", rowBits + 1, 0);
    Sig head = reg("head", rowBits + 1 + entryBits, 0);

    Sig full = tail.xor(head.from(entryBits)).from(groupBits).is(lines >> groupBits);
    wants.set(expecting.or(halt).or(full).not());
    line.set(shifted(group, groupBits));
    when(
        asked,
        () -> {
          expecting.set(1);
          group.set(group.plus(1));
        });
    when(load, () -> group.set(address.from(Layout.ADDRESS_BITS - group.width())));
    when(arrives, () -> tail.set(tail.plus(1)));
    // After the last burst it goes on expecting, and so asks for no other.
    Sig ends = data.from(data.width() - ListFormat.OPERATION.width()).is(Operation.END.code());
    when(arrives.and(tail.resize(groupBits).is(-1)), () -> expecting.set(ends));

    Sig nextHead = named("nextHead", mux(taken, head.plus(1), head));
    head.set(nextHead);
    Sig row = nextHead.from(entryBits);
    Sig isThere = row.is(tail).not();
    Sig reading = named("reading", dual ? isThere : isThere.andNot(arrives));
    buffer.access(reading, row.resize(rowBits), arrives, tail.resize(rowBits), data);
    valid.set(delayedStrobe("didRead", reading));
    entry.set(
        entryBits == 0
            ? buffer.readData
            : select("chosen", head.resize(entryBits), buffer.readData.split(ENTRY_BITS)));
    ignore(address);
  }
}
