package merit.gen.tau;

import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.countOnes;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import merit.gen.link.WorkLink;
import merit.gen.tau.compute.CycleUse;
import merit.hdl.blocks.Counters;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Registers;

/** One TAU's performance counters. They keep their values after a run. */
public final class TauCounters extends Component {
  public final Sig clear = input("clear", 1, "Zero all counters.");
  public final Sig fill = input("fill", 1, "A piece arrives.");
  public final Sig line = input("line", 1, "A line leaves.");
  public final Sig chosen = input("chosen", 1, "The host reads this TAU's counter.");
  public final Sig index = input("index", WorkLink.COUNTER_INDEX_BITS, "Which counter.");

  public final Sig value =
      output("value", 32, "Two cycles later: that counter, or zero if this TAU was not chosen.");

  public final CycleUse use;

  private final BuildConfig build;

  public TauCounters(BuildConfig build) {
    super("TauCounters", "Counts where the cycles of one TAU go.");
    this.build = build;
    use = input("cycle", new CycleUse(build));
  }

  @Override
  protected void build() {
    CycleUse seen = reg("seen", new CycleUse(build));
    seen.set(use);
    Sig sent = delayedStrobe("seen_line", line);
    List<Sig> counters = new ArrayList<>();
    for (Registers.Counter counter : Registers.Counter.values()) {
      String name = "count_" + counter.name().toLowerCase(Locale.ROOT);
      counters.add(
          switch (counter) {
            case POINTS -> Counters.events(name, 32, clear, seen.point);
            case EXTRA -> Counters.events(name, 32, clear, seen.extra);
            case MASKED -> maskedCycles(name, seen);
            case WAIT_READ0 -> Counters.events(name, 32, clear, seen.waitRead0);
            case WAIT_READ1 -> Counters.events(name, 32, clear, seen.waitRead1);
            case WAIT_WRITE -> Counters.events(name, 32, clear, seen.waitWrite);
            case WAIT_BANK -> Counters.events(name, 32, clear, seen.waitBank);
            case WAIT_RESULT -> Counters.events(name, 32, clear, seen.waitResult);
            case FILLS -> Counters.events(name, 32, clear, fill);
            case LINES -> Counters.events(name, 32, clear, sent);
          });
    }
    counters.add(constant(0, 32));
    Sig asked = delayed("asked", chosen);
    value.set(
        delayed("answer", select("counter", delayed("askedIndex", index), counters).onlyIf(asked)));
  }

  private Sig maskedCycles(String name, CycleUse seen) {
    Sig any = named("anyMasked", seen.point.and(seen.maskedLanes.any()));
    Sig lanes =
        Counters.total(name, 32 + build.laneBits(), clear, any, countOnes(seen.maskedLanes));
    return lanes.from(build.laneBits());
  }
}
