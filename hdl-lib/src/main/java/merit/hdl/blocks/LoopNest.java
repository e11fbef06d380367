package merit.hdl.blocks;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.allOf;
import static merit.hdl.core.Logic.anyOf;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;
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
   * An address is kept once for each loop, as it was when that loop last stepped. Place 0 has the
   * start instead, since the innermost loop goes on from the address itself.
   *
   * @param stepping the loop that steps at the next point
   * @param from the place that the step goes on from
   * @param fresh that place is still to be written, and so equals the address itself
   * @param keep the place that takes the address in this cycle
   */
  private record Passes(Sig stepping, Sig from, Sig fresh, Sig keep) {}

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
   * The loop that steps at the next point, as a choice in a file with a word for each loop. At the
   * last point it is none.
   */
  public Sig stepping(RegisterFile.Style style) {
    return passes(style).stepping();
  }

  /**
   * An address that is {@code start} after a load, and moves by the stride of the loop that steps.
   * One adder serves all loops, and they keep their addresses a cycle late, off the adder's path.
   */
  public Sig address(String name, RegisterFile.Style style, Sig start, Sig stride) {
    Passes at = passes(style);
    Sig address = reg(name + "_address", start.width());
    RegisterFile kept = new RegisterFile(name + "_kept", style, start.width());
    kept.write(at.keep(), address);
    Sig from = named(name + "_from", mux(at.fresh(), address, kept.read(at.from())));
    when(load, () -> address.set(start), () -> when(advance, () -> address.set(from.plus(stride))));
    return address;
  }

  private Passes passes(RegisterFile.Style style) {
    if (passes == null) {
      int loops = counts.size();
      Sig steps = named(name + "_steps", pack(moves).andNot(pack(atEnd)));
      Sig stepped = reg(name + "_stepped", loops, 0);
      // A loop's pass began where the nearest loop from it outward that has left 0 last stepped.
      Sig open = named(name + "_open", stepped.andNot(pack(moves).and(pack(atEnd))));
      Sig nearest = named(name + "_nearest", pack(each(loops, i -> isNearest(open, i))));
      when(advance, () -> stepped.set(open.or(steps)));
      Sig outerSteps = steps.andNot(constant(1, 1)).onlyIf(advance);
      Sig due = delayed(name + "_due", mux(load, constant(1, loops), outerSteps));
      passes =
          new Passes(
              named(name + "_stepping", choice(style, steps)),
              named(name + "_fromPlace", choice(style, nearest)),
              named(name + "_fresh", steps.bit(0).or(nearest.and(due).any())),
              named(name + "_keepPlace", choice(style, due)));
    }
    return passes;
  }

  private static Sig isNearest(Sig open, int loop) {
    if (loop == 0) {
      return open.width() == 1 ? constant(1, 1) : open.from(1).is(0);
    }
    return loop == 1 ? open.bit(1) : open.bit(loop).and(open.bits(1, loop - 1).is(0));
  }

  /** From at most one bit for each loop. */
  private static Sig choice(RegisterFile.Style style, Sig oneHot) {
    if (!style.asArray()) {
      return oneHot;
    }
    int bits = style.choiceBits() - 1;
    return concat(
        oneHot.any(), anyOf(each(oneHot.width(), i -> constant(i, bits).onlyIf(oneHot.bit(i)))));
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
