package merit.compiler.form;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import merit.ref.kernel.Access;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Index;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Limits;
import merit.ref.kernel.Nest;
import merit.ref.kernel.Statement;
import merit.ref.kernel.Transform;

/** Other index spaces for the same points: unrolled, paired or merged. */
public final class Reshaping {
  /** No build has the instructions for more operators and operands than this. */
  private static final int MOST_NODES = 2500;

  /** Past this, a stride is that of a row, whose pitch in the buffer is free. */
  private static final int PIXEL_BYTES = 16;

  private Reshaping() {}

  /** With the innermost loop written out, whose index is then a constant in each copy. */
  public static Optional<Kernel> unrolled(Kernel kernel) {
    int index = kernel.indices().size() - 1;
    return kernel.product().loops() == 0
        ? Optional.empty()
        : unrolled(kernel, index, kernel.product().body());
  }

  /**
   * With two points in each lane, whose instructions can fill each other's waits. They lie along
   * the index that moves most in the output, which the lanes are least likely to want.
   */
  public static Optional<Kernel> paired(Kernel kernel) {
    Access store = kernel.stores().get(0);
    return IntStream.range(0, kernel.parallelCount())
        .filter(index -> canSplit(kernel, index, 2))
        .boxed()
        .max(Comparator.comparingLong(index -> Math.abs(store.flatStride(index))))
        .flatMap(index -> unrolled(split(kernel, index, 2), index + 1, kernel.product().program()));
  }

  /**
   * No butterfly routes lanes that lie an odd number of bytes apart, as RGB pixels do. With the
   * index split, they can take every fourth or second pixel.
   */
  public static Optional<Kernel> evened(Kernel kernel, int lanes) {
    for (int radix : List.of(4, 2)) {
      for (int index = 0; index < kernel.parallelCount(); index++) {
        int own = index;
        if (kernel.extent(index) >= radix * lanes
            && canSplit(kernel, index, radix)
            && kernel.reads().stream().anyMatch(read -> isOddAndShort(read, own))) {
          return Optional.of(split(kernel, index, radix));
        }
      }
    }
    return Optional.empty();
  }

  private static boolean isOddAndShort(Access read, int index) {
    long bytes = Math.abs(read.flatStride(index)) * read.tensor().type().bytes();
    return bytes % 2 == 1 && bytes > 1 && bytes < PIXEL_BYTES;
  }

  /** Subscripts that divide can give a nest more indices than any build has. Unrolls the least. */
  public static Kernel withinSlots(Kernel kernel) {
    Optional<Kernel> fewer = Optional.empty();
    if (kernel.product().loops() > Limits.FOR_INDICES) {
      fewer = unrolled(kernel);
    } else if (kernel.parallelCount() > Limits.PARALLEL_INDICES) {
      int least =
          IntStream.range(0, kernel.parallelCount())
              .boxed()
              .min(Comparator.comparingInt(kernel::extent))
              .orElseThrow();
      fewer = unrolled(kernel, least, kernel.product().program());
    }
    return fewer.map(Reshaping::withinSlots).orElse(kernel);
  }

  /**
   * With one index for any two parallel ones that only count through neighbouring elements, where
   * the inner would not fill the lanes. A pixel's three colours and its column are such a pair.
   */
  public static Kernel merged(Kernel kernel, int lanes) {
    for (int outer = 0; outer < kernel.parallelCount(); outer++) {
      for (int inner = 0; inner < kernel.parallelCount(); inner++) {
        if (kernel.extent(inner) % lanes != 0 && onlyCount(kernel, outer, inner)) {
          return merged(Merging.of(kernel, outer, inner), lanes);
        }
      }
    }
    return kernel;
  }

  /** Neither is a value, and no other index, tap or padding gives their axes a second dimension. */
  private static boolean onlyCount(Kernel kernel, int outer, int inner) {
    List<Expr> values = List.of(new Expr.IndexValue(outer), new Expr.IndexValue(inner));
    return outer != inner
        && kernel.extent(inner) > 1
        && Merging.isPossible(kernel, outer, inner)
        && kernel.product().program().stream()
            .flatMap(s -> s.value().subtrees())
            .noneMatch(values::contains)
        && kernel.readGroups().stream()
            .allMatch(taps -> hasAxesToItself(kernel, taps, outer, inner));
  }

  private static boolean hasAxesToItself(Kernel kernel, List<Integer> taps, int outer, int inner) {
    Access first = kernel.reads().get(taps.get(0));
    Transform transform = first.transform();
    for (int axis : List.of(transform.axis(outer), transform.axis(inner))) {
      if (axis != Transform.NO_AXIS
          && (first.canLeave(axis, kernel.extents())
              || taps.stream()
                  .anyMatch(
                      tap ->
                          kernel.reads().get(tap).transform().offset(axis)
                              != transform.offset(axis))
              || IntStream.range(0, kernel.indices().size())
                  .anyMatch(
                      j ->
                          j != outer
                              && j != inner
                              && transform.axis(j) == axis
                              && kernel.extent(j) > 1))) {
        return false;
      }
    }
    return true;
  }

  private static Optional<Kernel> unrolled(Kernel kernel, int index, List<Statement> copied) {
    long nodes = copied.stream().mapToLong(statement -> statement.value().size() + 1L).sum();
    return Math.max(1, nodes) * kernel.extent(index) > MOST_NODES
        ? Optional.empty()
        : Optional.of(kernel.with(Nest.of(kernel).unrolled(index, Reshaping::fixed)));
  }

  private static Access fixed(Access access, int index, int value) {
    Transform old = access.transform();
    List<Integer> axes = new ArrayList<>(old.axes());
    List<Integer> strides = new ArrayList<>(old.strides());
    List<Integer> offsets = new ArrayList<>(old.offsets());
    int axis = axes.remove(index);
    int stride = strides.remove(index);
    if (axis != Transform.NO_AXIS) {
      offsets.set(axis, old.offset(axis) + value * stride);
    }
    return new Access(access.tensor(), new Transform(axes, strides, offsets));
  }

  private static boolean canSplit(Kernel kernel, int index, int radix) {
    return kernel.extent(index) % radix == 0
        && kernel.reads().stream()
            .allMatch(read -> Math.abs(read.transform().stride(index)) <= Limits.SUBSCRIPT / radix);
  }

  private static Kernel split(Kernel kernel, int index, int radix) {
    Nest<Access> nest = Nest.of(kernel);
    Index whole = kernel.indices().get(index);
    return kernel.with(
        nest.split(
            index,
            new Index(nest.freeName(whole.name() + "_div" + radix), whole.extent() / radix),
            new Index(nest.freeName(whole.name() + "_mod" + radix), radix),
            access -> {
              List<Integer> axes = new ArrayList<>(access.transform().axes());
              List<Integer> strides = new ArrayList<>(access.transform().strides());
              axes.add(index, axes.get(index));
              strides.add(index, radix * strides.get(index));
              return new Access(
                  access.tensor(), new Transform(axes, strides, access.transform().offsets()));
            }));
  }
}
