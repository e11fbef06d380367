package merit.hdl.blocks;

import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.shifted;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import merit.hdl.core.Sig;

/** Adds many rows of bits down to two, with no carry chain. It is not a module. */
public final class CarrySave {
  /** Unsigned bits whose lowest has the weight 2^low. */
  public record Row(Sig bits, int low) {
    int end() {
      return low + bits.width();
    }

    /** The bits of these weights, with zeros where the row has none. */
    Sig between(int from, int to) {
      int first = Math.max(from, low);
      int last = Math.min(to, end());
      return first >= last
          ? constant(0, to - from)
          : shifted(bits.bits(first - low, last - first), first - from).resize(to - from);
    }
  }

  private CarrySave() {}

  /** Two values whose sum is that of the rows, modulo 2^width. */
  public static List<Sig> reduce(String name, List<Row> rows, int width) {
    List<Row> level = rows;
    for (int depth = 0; level.size() > 2; depth++) {
      // Rows of like weight overlap the most, so few of their adders are half ones.
      List<Row> sorted = level.stream().sorted(Comparator.comparingInt(Row::low)).toList();
      int whole = sorted.size() / 3 * 3;
      level = new ArrayList<>(sorted.subList(whole, sorted.size()));
      for (int first = 0; first < whole; first += 3) {
        level.addAll(
            addThree(name + depth + "_" + first / 3, sorted.subList(first, first + 3), width));
      }
    }
    return level.stream().map(row -> row.between(0, width)).toList();
  }

  /** Below the last row's first bit there are only two, which pass as they are. */
  private static List<Row> addThree(String name, List<Row> rows, int width) {
    int from = rows.get(2).low();
    int[] ends = rows.stream().mapToInt(Row::end).sorted().toArray();
    int to = Math.max(from + 1, ends[1]);
    Sig a = rows.get(0).between(from, ends[2]);
    Sig b = rows.get(1).between(from, ends[2]);
    Sig c = rows.get(2).between(from, ends[2]);
    Sig half = named(name + "_half", a.xor(b));
    int carries = Math.min(to, width - 1) - from;
    Sig carry =
        a.resize(carries).and(b.resize(carries)).or(half.resize(carries).and(c.resize(carries)));
    return List.of(
        above(name + "_sum", half.xor(c), rows.get(0), from),
        rows.get(1).low() == from
            ? new Row(named(name + "_carry", carry), from + 1)
            : above(name + "_carry", shifted(carry, 1), rows.get(1), from));
  }

  private static Row above(String name, Sig upper, Row passed, int from) {
    Sig bits = passed.low() == from ? upper : concat(upper, passed.between(passed.low(), from));
    return new Row(named(name, bits), passed.low());
  }
}
