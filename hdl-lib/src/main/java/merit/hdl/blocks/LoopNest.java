package merit.hdl.blocks;

import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.allOf;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.countLeading;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.mux;

import java.util.List;
import java.util.function.IntConsumer;
import merit.hdl.core.Sig;
import org.jspecify.annotations.Nullable;

/**
 * The counters of nested loops, the innermost first, and any number of addresses that follow them.
 * It moves one point a cycle, and is back at zero after the last point. It is not a module.
 */
public final class LoopNest {
  public final List<Sig> counts;

  /** Whether each loop is at its last count. */
  public final List<Sig> atEnd;

  public final Sig atLastPoint;

  private final Sig advance;
  private final List<Sig> moves;
  private final String name;
  private @Nullable Sig level;

  public LoopNest(String name, List<Sig> lastCounts, Sig advance) {
    int loops = lastCounts.size();
    this.name = name;
    this.advance = advance;
    counts = each(loops, i -> reg(name + "_count" + i, lastCounts.get(i).width(), 0));
    atEnd = each(loops, i -> named(name + "_atEnd" + i, counts.get(i).is(lastCounts.get(i))));
    moves =
        each(
            loops,
            i -> i == 0 ? constant(1, 1) : named(name + "_moves" + i, allOf(atEnd.subList(0, i))));
    atLastPoint = named(name + "_atLastPoint", allOf(atEnd));
    when(
        advance,
        () -> forMoving(i -> counts.get(i).set(counts.get(i).plus(1).onlyIf(atEnd.get(i).not()))));
  }

  /**
   * An address that is {@code start} after {@code load} and moves by a stride with each loop. Each
   * loop keeps the address at which its current pass began, so one adder serves all of them.
   */
  public Sig address(String name, Sig load, Sig start, List<Sig> strides) {
    if (level == null) {
      level = named(this.name + "_steppingLoop", countLeading(atEnd));
    }
    List<Sig> bases = each(counts.size(), i -> reg(name + "_base" + i, start.width()));
    Sig from = select(name + "_from", level, bases);
    Sig next =
        named(name + "_next", mux(load, start, from.plus(select(name + "_by", level, strides))));
    when(
        load,
        () -> bases.forEach(base -> base.set(next)),
        () -> when(advance, () -> forMoving(i -> bases.get(i).set(next))));
    return bases.get(0);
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
