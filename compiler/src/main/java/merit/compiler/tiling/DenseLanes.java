package merit.compiler.tiling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import merit.compiler.form.DenseSum;
import merit.compiler.form.Form;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Kernel;
import org.jspecify.annotations.Nullable;

/**
 * How a dense sum lies on the lanes. The low lane bits pick a row of one read, and the high ones a
 * row of the other, so each bit must step along an index that the other read ignores.
 */
public final class DenseLanes {
  private final DenseSum sum;
  private final Kernel kernel;
  private final BuildConfig build;
  private final int firstGroup;
  private final int secondGroup;

  DenseLanes(Form form, DenseSum sum, BuildConfig build) {
    this.sum = sum;
    this.build = build;
    kernel = form.kernel();
    firstGroup = form.groupOf(sum.first());
    secondGroup = form.groupOf(sum.second());
  }

  boolean holds(int group) {
    return group == firstGroup || group == secondGroup;
  }

  /** The index along which a bank's word of that group runs. */
  int contiguousIndex(int group) {
    return group == firstGroup && sum.isByColumn()
        ? sum.columnIndex()
        : kernel.indices().size() - 1;
  }

  boolean fits(Tiling tiling) {
    return tiling.pipeline(firstGroup) != tiling.pipeline(secondGroup)
        && (fits(tiling, 0) || isTransposed(tiling));
  }

  /** Whether the low lane bits are pipeline 1's. */
  public boolean isTransposed(Tiling tiling) {
    return build.dotRowBits(0) != build.dotRowBits(1) && !fits(tiling, 0) && fits(tiling, 1);
  }

  /**
   * What each bit of a position behind the butterfly steps along: first a row's words, then rows.
   */
  List<Tiling.LaneBit> positionBits(Tiling tiling, int group) {
    int pipeline = tiling.pipeline(group);
    List<Tiling.LaneBit> rows = rowBits(tiling, pipeline, isTransposed(tiling) ? 1 : 0);
    List<Tiling.LaneBit> bits = new ArrayList<>();
    for (int bit = 0; 1 << bit < build.terms(); bit++) {
      bits.add(new Tiling.LaneBit(kernel.indices().size() - 1, bit));
    }
    bits.addAll(group == firstGroup && sum.isByColumn() ? 0 : bits.size(), rows);
    return bits.subList(Integer.numberOfTrailingZeros(build.bankBytes(pipeline)), bits.size());
  }

  /** Gives a tiling pipelines and lanes that fit. With no dice it uses as few lanes as it can. */
  void arrange(Tiling tiling, @Nullable SplittableRandom random) {
    boolean swap = !sum.isByColumn() && random != null && random.nextBoolean();
    int low =
        random != null && random.nextInt(4) == 0 && build.dotRowBits(0) != build.dotRowBits(1)
            ? 1
            : 0;
    tiling.pipelines = 1 << (swap ? firstGroup : secondGroup);
    int[] others = IntStream.range(0, tiling.groups()).filter(group -> !holds(group)).toArray();
    if (others.length > 0) {
      boolean second = random == null || random.nextBoolean();
      tiling.pipelines |= second ? 1 << others[0] : others.length > 1 ? 1 << others[1] : 0;
    }
    Arrays.fill(tiling.laneBits, 0, tiling.parallel(), 0);
    Set<Integer> order = new LinkedHashSet<>();
    for (int pipeline : List.of(low, 1 - low)) {
      if (sum.isByColumn() && pipeline == 0) {
        tiling.laneBits[sum.columnIndex()] = build.dotRowBits(0);
        order.add(sum.columnIndex());
      } else if (random == null || !deal(tiling, pipeline, order, random)) {
        break;
      }
    }
    Arrays.stream(tiling.laneOrder).forEach(order::add);
    int place = 0;
    for (int index : order) {
      tiling.laneOrder[place++] = index;
    }
  }

  /** Hands a pipeline's lane bits to one or two indices, if it has any to itself. */
  private boolean deal(Tiling tiling, int pipeline, Set<Integer> order, SplittableRandom random) {
    int[] free =
        IntStream.range(0, tiling.parallel())
            .filter(
                index ->
                    tiling.extent(index) > 1
                        && !order.contains(index)
                        && !moves(tiling, 1 - pipeline, index))
            .toArray();
    if (free.length == 0) {
      return false;
    }
    int first = free[random.nextInt(free.length)];
    int second = free[random.nextInt(free.length)];
    int bits = 1 + random.nextInt(build.dotRowBits(pipeline));
    tiling.laneBits[first] += bits;
    tiling.laneBits[second] += build.dotRowBits(pipeline) - bits;
    order.addAll(List.of(first, second));
    return true;
  }

  private boolean fits(Tiling tiling, int lowPipeline) {
    int low = build.dotRowBits(lowPipeline);
    int first = 0;
    for (int index : tiling.laneOrder) {
      int end = first + tiling.laneBits(index);
      if ((first < Math.min(end, low) && moves(tiling, 1 - lowPipeline, index))
          || (end > Math.max(first, low) && moves(tiling, lowPipeline, index))) {
        return false;
      }
      first = end;
    }
    if (!sum.isByColumn()) {
      return true;
    }
    List<Tiling.LaneBit> columns = rowBits(tiling, 0, lowPipeline);
    return tiling.pipeline(firstGroup) == 0
        && tiling.laneBits(sum.columnIndex()) == build.dotRowBits(0)
        && columns.size() == build.dotRowBits(0)
        && columns.stream().allMatch(bit -> bit.index() == sum.columnIndex());
  }

  private List<Tiling.LaneBit> rowBits(Tiling tiling, int pipeline, int lowPipeline) {
    List<Tiling.LaneBit> all = tiling.laneBits();
    int low = Math.min(all.size(), build.dotRowBits(lowPipeline));
    return pipeline == lowPipeline ? all.subList(0, low) : all.subList(low, all.size());
  }

  private boolean moves(Tiling tiling, int pipeline, int index) {
    int read = tiling.pipeline(firstGroup) == pipeline ? sum.first() : sum.second();
    return kernel.reads().get(read).flatStride(index) != 0;
  }
}
