package merit.hdl.blocks;

import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.pack;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import merit.hdl.core.Sig;

/**
 * Numbers held as bit planes: plane b has bit b of every position's number. The gates are the same
 * as for one signal per position, but a simulator works on all positions at once.
 */
public final class Planes {
  private Planes() {}

  /** The plane that holds one bit of each position's own number. */
  public static Sig positionBit(int bit, int positions) {
    return constant(
        IntStream.range(0, positions).mapToLong(p -> (p >> bit & 1L) << p).sum(), positions);
  }

  /** Gives each position p the value of position p ^ 2^bit. */
  public static Sig exchange(Sig plane, int bit) {
    Sig upper = positionBit(bit, plane.width());
    Sig distance = constant(1L << bit, bit + 1);
    return plane.shiftLeft(distance).and(upper).or(plane.and(upper).shiftRight(distance));
  }

  /** More positions: first the numbers as they are, then all of them plus each step in turn. */
  public static List<Sig> extend(String name, List<Sig> planes, List<Sig> steps) {
    int positions = planes.get(0).width();
    List<Sig> extended = new ArrayList<>();
    Sig carry = constant(0, positions * steps.size());
    for (int b = 0; b < planes.size(); b++) {
      int bit = b;
      Sig plane = planes.get(b);
      Sig copies = pack(Collections.nCopies(steps.size(), plane));
      Sig added = pack(steps.stream().map(step -> step.bit(bit).repeat(positions)).toList());
      Sig half = named(name + "_half" + b, copies.xor(added));
      extended.add(named(name + "_bit" + b, concat(half.xor(carry), plane)));
      if (b + 1 < planes.size()) {
        carry = named(name + "_carry" + b, half.and(carry).or(copies.andNot(half)));
      }
    }
    return extended;
  }

  /** The number at one position. */
  public static Sig at(List<Sig> planes, int position) {
    return pack(planes.stream().map(plane -> plane.bit(position)).toList());
  }
}
