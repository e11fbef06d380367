package merit.gen.list;

import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.shifted;

import merit.gen.link.Widths;
import merit.hdl.blocks.Counters;
import merit.hdl.blocks.SramFifo;
import merit.hdl.core.Bundle;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.ListFormat;

/** Makes a list's copies from DRAM into the shared SRAM, one after another. */
final class Copier extends Component {
  static final int COUNT_BITS = bitsFor(ListFormat.QUEUED_COPIES + 1);

  /** One entry of the list. */
  static final class Copy extends Bundle {
    final Sig from;
    final Sig to;
    final Sig span;

    Copy(BuildConfig build) {
      from = field("from", Widths.line(build), "Its first line in DRAM.");
      to = field("to", ListFormat.copyLine(build).width(), "Its first in the shared SRAM.");
      span = field("span", ListFormat.copySpan(build).width(), "Its last, from its first group.");
    }
  }

  final Sig halt = input("halt", 1, "Ask for no more.");
  final Sig unfinished = output("unfinished", COUNT_BITS, "Copies that are not all in the SRAM.");
  final Sig wants = output("wants", 1, "A burst is wanted.");
  final Sig lastBeat = output("lastBeat", ListFormat.GROUP_BITS, "Its beats - 1.");
  final Sig asked = input("asked", 1, "It is on its way.");
  final Sig inFlight = input("inFlight", 1, "Some burst is.");
  final Sig arrives = input("arrives", 1, "A line is written.");
  final Stream<Copy> copies;
  final Sig line;
  final Sig target;

  private final BuildConfig build;

  Copier(BuildConfig build) {
    super("Copier", "Copies from DRAM into the shared SRAM while kernels run.");
    this.build = build;
    copies = input("copies", new Stream<>(new Copy(build)));
    line = output("line", Widths.line(build), "The first line of the wanted burst.");
    target = output("target", copies.data.to.width(), "Where the next line to arrive goes.");
  }

  @Override
  protected void build() {
    int groupBits = ListFormat.GROUP_BITS;
    SramFifo<Copy> queue = SramFifo.of("queue", ListFormat.QUEUED_COPIES, () -> new Copy(build));
    Copy copy = reg("copy", new Copy(build));
    Sig busy = reg("busy", 1, 0);
    Sig asking = reg("asking", 1, 0);
    Sig count = reg("count", COUNT_BITS, 0);

    queue.push.set(copies);
    queue.pop.set(queue.holdsAny.andNot(busy));
    Sig loading = delayedStrobe("loading", queue.pop);
    Sig done = named("done", busy.andNot(loading.or(asking).or(inFlight)));
    when(queue.pop, () -> busy.set(1));
    when(done, () -> busy.set(0));
    Counters.upDown(count, copies.fire(), done);
    unfinished.set(count);

    Sig groupsLeft = copy.span.from(groupBits);
    Sig lastInGroup = copy.span.resize(groupBits);
    wants.set(asking.andNot(halt));
    line.set(copy.from);
    lastBeat.set(
        lastInGroup.or(groupsLeft.any().repeat(groupBits)).minus(copy.from.resize(groupBits)));
    when(
        asked,
        () -> {
          asking.set(groupsLeft.any());
          copy.from.set(shifted(copy.from.from(groupBits).plus(1), groupBits));
          copy.span.set(concat(groupsLeft.minus(1), lastInGroup));
        });
    target.set(copy.to);
    when(arrives, () -> copy.to.set(copy.to.plus(1)));
    when(
        loading,
        () -> {
          asking.set(1);
          copy.set(queue.popped);
        });
  }
}
