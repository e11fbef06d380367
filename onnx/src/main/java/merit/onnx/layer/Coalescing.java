package merit.onnx.layer;

import java.util.ArrayList;
import java.util.List;
import merit.ref.kernel.Limits;
import org.jspecify.annotations.Nullable;

/**
 * Merges two indices that always walk neighbouring axes together, such as the rows and columns of a
 * 1×1 convolution. One long index wastes fewer lanes than two short ones.
 *
 * @param levels the parallel indices, and then those of each loop
 */
public record Coalescing(List<List<LayerIndex>> levels, List<BufferAccess> accesses) {
  /** The same nest with as few indices and axes as it can have. */
  public static Coalescing of(List<List<LayerIndex>> given, List<BufferAccess> touched) {
    List<List<LayerIndex>> levels = new ArrayList<>();
    List<BufferAccess> accesses = touched.stream().map(BufferAccess::squeezed).toList();
    for (List<LayerIndex> indices : given) {
      List<LayerIndex> level = new ArrayList<>(indices);
      for (int place = level.size() - 2; place >= 0; place--) {
        LayerIndex outer = level.get(place);
        LayerIndex inner = level.get(place + 1);
        long extent = (long) outer.extent() * inner.extent();
        if (extent <= Limits.EXTENT
            && accesses.stream().allMatch(access -> allows(access, outer, inner))) {
          LayerIndex merged = new LayerIndex(levels.isEmpty() ? "p" : "k", (int) extent);
          replacePair(level, place, merged);
          accesses = accesses.stream().map(access -> merge(access, outer, merged)).toList();
        }
      }
      levels.add(level);
    }
    return new Coalescing(levels, accesses);
  }

  /** Which of the language's limits on indices and axes a layer exceeds, or null if none. */
  public static @Nullable String excess(Layer layer) {
    Coalescing nest = of(layer.levels(), layer.accesses());
    int parallel = nest.levels.get(0).size();
    int loops = nest.levels.stream().mapToInt(List::size).sum() - parallel;
    int rank = nest.accesses.stream().mapToInt(access -> access.view().rank()).max().orElse(0);
    String text = "a kernel may have at most %d %s; this one needs %d";
    if (parallel > Limits.PARALLEL_INDICES) {
      return text.formatted(Limits.PARALLEL_INDICES, "parallel indices", parallel);
    } else if (loops > Limits.FOR_INDICES) {
      return text.formatted(Limits.FOR_INDICES, "for indices", loops);
    }
    return rank > Limits.RANK ? text.formatted(Limits.RANK, "axes in a tensor", rank) : null;
  }

  private static boolean allows(BufferAccess access, LayerIndex outer, LayerIndex inner) {
    int axis = axisWalkedBy(access, outer);
    return axis < 0
        ? !access.indices().contains(outer) && !access.indices().contains(inner)
        : axisWalkedBy(access, inner) == axis + 1;
  }

  private static int axisWalkedBy(BufferAccess access, LayerIndex index) {
    int axis = access.subscripts().indexOf(Subscript.of(index));
    return axis >= 0 && access.view().length(axis) == index.extent() ? axis : -1;
  }

  private static BufferAccess merge(BufferAccess access, LayerIndex outer, LayerIndex merged) {
    int axis = axisWalkedBy(access, outer);
    if (axis < 0) {
      return access;
    }
    List<Integer> shape = new ArrayList<>(access.view().shape());
    List<Subscript> subscripts = new ArrayList<>(access.subscripts());
    replacePair(shape, axis, merged.extent());
    replacePair(subscripts, axis, Subscript.of(merged));
    return new BufferAccess(access.view().reshaped(shape), subscripts, access.border());
  }

  private static <T> void replacePair(List<T> list, int first, T replacement) {
    list.set(first, replacement);
    list.remove(first + 1);
  }
}
