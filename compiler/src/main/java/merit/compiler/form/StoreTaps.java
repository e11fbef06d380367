package merit.compiler.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;
import merit.ref.contract.StoreFields;
import merit.ref.kernel.Access;
import merit.ref.kernel.Kernel;
import merit.ref.tensor.ElementType;

/**
 * A kernel's stores as the write pipeline sees them. A unit is a byte of an 8-bit tensor, and
 * otherwise a half word, so a 32-bit store is two taps. The taps of one point form a table, in each
 * line of which the columns are neighbours in memory.
 *
 * @param isBatched the table holds all taps of a point; otherwise each statement leaves alone
 * @param lines those that one point fills
 * @param indices how many are around the first store
 */
public record StoreTaps(
    List<Group> groups, List<Tap> taps, boolean isBatched, int lines, int columns, int indices) {
  /** The stores that differ only in their constants, with the one that lies first. */
  public record Group(Access access, List<Long> strides, int lines, int columns) {
    public int unitBytes() {
      return Math.min(Short.BYTES, access.tensor().type().bytes());
    }

    public int taps() {
      return lines * columns;
    }

    public int halves() {
      return access.tensor().type().bytes() / unitBytes();
    }

    /** Units from the tensor's start to the first tap at index 0. */
    public long offset() {
      return halves() * access.flatOffset();
    }

    /** Units per value of an index. */
    public long stride(int index) {
      return strides.get(index);
    }
  }

  /**
   * One stored unit of each point.
   *
   * @param offset the units from its group's first tap
   */
  public record Tap(int store, boolean upper, int group, long offset, int line, int column) {}

  static StoreTaps of(Kernel kernel, BuildConfig build) {
    List<List<Integer>> stores = kernel.storeGroups();
    boolean together =
        IntStream.range(0, kernel.stores().size())
                .map(kernel.product()::functionOfStore)
                .distinct()
                .count()
            == 1;
    // Two stores share their columns, so the longer lines of one would be read in the other too.
    int most = stores.size() == 1 ? Layout.STORE_TAPS : StoreFields.MAX_UNITS;
    for (; together && most > 0; most /= 2) {
      StoreTaps table = arrange(kernel, stores, most, true);
      if (table.lines() * table.pitch() <= 1 << build.batchBits()) {
        return table;
      }
    }
    return arrange(kernel, stores, 2, false);
  }

  /** The columns that one point takes up. */
  public int pitch() {
    return Integer.highestOneBit(2 * columns - 1);
  }

  /** The number of a store statement's tap. */
  public int number(int store, boolean upper) {
    int number = 0;
    while (taps.get(number).store != store || taps.get(number).upper != upper) {
      number++;
    }
    return number;
  }

  public int groupOf(int store) {
    return taps.get(number(store, false)).group;
  }

  private static StoreTaps arrange(
      Kernel kernel, List<List<Integer>> stores, int mostColumns, boolean isBatched) {
    List<Group> groups = new ArrayList<>();
    List<Tap> taps = new ArrayList<>();
    int firstLine = 0;
    for (List<Integer> unsorted : stores) {
      List<Integer> numbers = new ArrayList<>(unsorted);
      numbers.sort(Comparator.comparingLong(store -> kernel.stores().get(store).flatOffset()));
      Access first = kernel.stores().get(numbers.get(0));
      int halves = first.tensor().type() == ElementType.INT32 ? 2 : 1;
      long[] offsets = new long[numbers.size() * halves];
      Arrays.setAll(
          offsets,
          n ->
              halves
                      * (kernel.stores().get(numbers.get(n / halves)).flatOffset()
                          - first.flatOffset())
                  + n % halves);
      int columns = isBatched ? mostColumns : halves;
      while (!formLines(offsets, columns)) {
        columns--;
      }
      for (int n = 0; n < offsets.length; n++) {
        int line = isBatched ? firstLine + n / columns : 0;
        taps.add(
            new Tap(
                numbers.get(n / halves),
                n % halves > 0,
                groups.size(),
                offsets[n],
                line,
                n % columns));
      }
      groups.add(
          new Group(
              first,
              IntStream.range(0, kernel.indices().size())
                  .mapToObj(j -> halves * first.flatStride(j))
                  .toList(),
              offsets.length / columns,
              columns));
      firstLine += offsets.length / columns;
    }
    return new StoreTaps(
        groups,
        taps,
        isBatched,
        isBatched ? firstLine : 1,
        groups.stream().mapToInt(Group::columns).max().orElseThrow(),
        kernel.parallelCount() + kernel.product().depthOfStore(0));
  }

  private static boolean formLines(long[] offsets, int columns) {
    return offsets.length % columns == 0
        && IntStream.range(0, offsets.length)
            .allMatch(n -> n % columns == 0 || offsets[n] == offsets[n - 1] + 1);
  }
}
