package merit.hdl.blocks;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.gated;
import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.allOf;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.countLeading;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import java.util.function.IntConsumer;
import merit.hdl.core.Sig;
import org.jspecify.annotations.Nullable;

/**
 * The counters of nested loops, the innermost first, and any number of addresses that follow them.
 * It moves one point a cycle. It is not a module.
 */
public final class LoopNest {
  public final List<Sig> counts;

  /** Whether each loop is at its last count. These are registers, since much waits on them. */
  public final List<Sig> atEnd;

  public final Sig atLastPoint;

  private final Sig load;
  private final Sig advance;
  private final List<Sig> moves;
  private final String name;
  private @Nullable Passes passes;

  /**
   * @param begun by loop: its pass began at the current point
   * @param stepping the loop that steps at the next point
   * @param fresh that loop's base is still to be copied, and so equals the address itself
   */
  private record Passes(Sig begun, Sig stepping, Sig fresh) {}

  /** For last counts that are already steady when {@code load} starts the nest. */
  public LoopNest(String name, List<Sig> lastCounts, Sig load, Sig advance) {
    this(name, lastCounts, lastCounts.stream().map(last -> last.is(0)).toList(), load, advance);
  }

  /** With {@code load}, {@code single} says which of the next cycle's last counts are 0. */
  public LoopNest(String name, List<Sig> lastCounts, List<Sig> single, Sig load, Sig advance) {
    int loops = lastCounts.size();
    this.name = name;
    this.load = load;
    this.advance = advance;
    counts = each(loops, i -> reg(name + "_count" + i, lastCounts.get(i).width(), 0));
    atEnd = each(loops, i -> reg(name + "_atEnd" + i, 1));
    moves =
        each(
            loops,
            i -> i == 0 ? constant(1, 1) : named(name + "_moves" + i, allOf(atEnd.subList(0, i))));
    atLastPoint = named(name + "_atLastPoint", allOf(atEnd));
    when(advance, () -> forMoving(i -> step(i, lastCounts.get(i))));
    when(load, () -> connect(atEnd, single));
  }

  /** All counts are back at zero after the last point, so a load need not clear them. */
  private void step(int loop, Sig lastCount) {
    Sig next = counts.get(loop).plus(1).onlyIf(atEnd.get(loop).not());
    counts.get(loop).set(next);
    atEnd.get(loop).set(next.is(lastCount));
  }

  /**
   * An address that is {@code start} after a load and moves by a stride with each loop. Each loop
   * keeps the address at which its current pass began, so one adder serves all of them. The outer
   * loops copy theirs a cycle late, which keeps them off the adder's path.
   */
  public Sig address(String name, Sig start, List<Sig> strides) {
    Passes at = passes();
    Sig address = reg(name + "_address", start.width());
    List<Sig> bases =
        each(
            counts.size(),
            i -> i == 0 ? address : gated(held(name + "_base" + i, at.begun().bit(i), address)));
    Sig from = mux(at.fresh(), address, select(name + "_from", at.stepping(), bases));
    Sig by = select(name + "_by", at.stepping(), strides);
    when(load, () -> address.set(start), () -> when(advance, () -> address.set(from.plus(by))));
    return address;
  }

  private Passes passes() {
    if (passes == null) {
      Sig begun =
          delayed(name + "_begun", pack(moves).onlyIf(advance).or(load.repeat(moves.size())));
      Sig stepping = named(name + "_steppingLoop", countLeading(atEnd));
      Sig fresh = named(name + "_fresh", pack(moves).andNot(pack(atEnd)).and(begun).any());
      passes = new Passes(begun, stepping, fresh);
    }
    return passes;
  }

  /** Whether a loop steps or wraps at the next point, because all inside it are at their end. */
  public Sig moves(int loop) {
    return moves.get(loop);
  }

  /** Applies an update to each loop that steps or wraps at the next point. */
  public void forMoving(IntConsumer update) {
    update.accept(0);
    for (int i = 1; i < moves.size(); i++) {
      int loop = i;
      when(moves.get(loop), () -> update.accept(loop));
    }
  }
}
