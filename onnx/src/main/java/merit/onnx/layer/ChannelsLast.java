package merit.onnx.layer;

import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Lays 8-bit tensors out with their channels last. Dense lanes need the terms of a sum side by
 * side, and the layers between such sums follow them so that nothing is transposed.
 */
public final class ChannelsLast {
  /** The buffer that takes another's place, in which one axis has become the last. */
  public record Moved(Buffer buffer, Channels axis) {}

  private record Wish(View view, int axis) {}

  private final List<Layer> layers;
  private final Predicate<Buffer> bytes;
  private final Predicate<Buffer> movable;
  private final Map<Buffer, Wish> wishes = new LinkedHashMap<>();
  private final Map<Buffer, Moved> moved = new HashMap<>();

  /** {@code movable} tells the buffers that may follow those that hold bytes. */
  public ChannelsLast(List<Layer> given, Predicate<Buffer> bytes, Predicate<Buffer> movable) {
    layers = new ArrayList<>(given);
    this.bytes = bytes;
    this.movable = bytes.or(movable);
    layers.forEach(this::wishOfSum);
    layers.forEach(this::follow);
    for (int place = layers.size() - 1; place >= 0; place--) {
      follow(layers.get(place));
    }
    wishes.values().forEach(this::grant);
    Set<Buffer> replacements = moved.values().stream().map(Moved::buffer).collect(toSet());
    Predicate<Buffer> ordered = bytes.or(replacements::contains);
    layers.replaceAll(l -> ordered.test(l.read().buffer()) ? inMemoryOrder(l) : l);
  }

  public List<Layer> layers() {
    return layers;
  }

  /** Where a buffer of the given layers is now. */
  public Moved place(Buffer buffer) {
    return moved.getOrDefault(buffer, new Moved(buffer, Channels.NONE));
  }

  /** The channels of a convolution's input are the first axis that only the filters walk. */
  private void wishOfSum(Layer layer) {
    LayerStep.Dot dot = filters(layer);
    if (dot != null) {
      BufferAccess read = layer.read();
      IntStream.range(0, read.view().rank())
          .filter(axis -> !read.indices(axis).isEmpty())
          .filter(axis -> dot.operand().indices().containsAll(read.indices(axis)))
          .findFirst()
          .ifPresent(axis -> wish(read, axis));
    }
  }

  /** Gives a layer's other tensors the last axis that one of them has already. */
  private void follow(Layer layer) {
    LayerStep.Dot dot = filters(layer);
    if (dot != null) {
      wishAlong(layer.store(), dot.rows());
      return;
    }
    for (BufferAccess leader : layer.accesses()) {
      Wish wish = wishes.get(leader.buffer());
      if (wish != null && wish.view.equals(leader.view())) {
        layer.accesses().forEach(access -> wishAlong(access, leader.indices(wish.axis)));
      }
    }
  }

  /** A dot step of bytes and weights that may be bytes; those that resample a picture are not. */
  private LayerStep.@Nullable Dot filters(Layer layer) {
    LayerStep.Dot dot = layer.dot();
    if (dot == null || !dot.operand().view().isConstant() || !bytes.test(layer.read().buffer())) {
      return null;
    }
    Buffer weights = dot.operand().buffer();
    return weights.declared() == null || weights.isDeclaredBytes() ? dot : null;
  }

  private void wishAlong(BufferAccess access, Collection<LayerIndex> indices) {
    IntStream.range(0, access.view().rank())
        .filter(axis -> !Collections.disjoint(access.indices(axis), indices))
        .max()
        .ifPresent(axis -> wish(access, axis));
  }

  private void wish(BufferAccess access, int axis) {
    Encoding declared = access.buffer().declared();
    if (movable.test(access.buffer())
        && (declared == null || declared.isUniform())
        && Channels.all(access.view()).size() > 1) {
      wishes.putIfAbsent(access.buffer(), new Wish(access.view(), axis));
    }
  }

  /** A buffer moves only if every layer that touches it can follow. */
  private void grant(Wish wish) {
    View old = wish.view;
    Channels axis = Channels.of(old, wish.axis);
    if (axis.pitch() == 1) {
      return;
    }
    View view = View.variable(rotated(old.shape(), wish.axis));
    view.buffer().declare(old.buffer().declared());
    List<Layer> changed = new ArrayList<>();
    for (Layer original : layers) {
      Layer layer = original;
      for (BufferAccess access = find(layer, old); access != null; access = find(layer, old)) {
        Layer split = Splitting.through(layer, access, old);
        if (split == null || Coalescing.excess(split) != null) {
          return;
        }
        layer =
            split.map(
                a ->
                    a.view().equals(old)
                        ? new BufferAccess(view, rotated(a.subscripts(), wish.axis), a.border())
                        : a);
      }
      changed.add(layer);
    }
    Collections.copy(layers, changed);
    moved.put(old.buffer(), new Moved(view.buffer(), axis));
  }

  private static @Nullable BufferAccess find(Layer layer, View view) {
    return layer.accesses().stream()
        .filter(access -> access.buffer() == view.buffer())
        .findFirst()
        .orElse(null);
  }

  /** Orders the points as the store lies in memory, and the loops as the read does. */
  private static Layer inMemoryOrder(Layer layer) {
    Layer ordered =
        layer.mapLevels(
            level -> {
              Subscript flat =
                  (level.equals(layer.parallel()) ? layer.store() : layer.read()).flat();
              return level.stream()
                  .sorted(Comparator.comparingLong(index -> -Math.abs(flat.stride(index))))
                  .toList();
            });
    return Coalescing.excess(ordered) == null ? ordered : layer;
  }

  private static <T> List<T> rotated(List<T> list, int last) {
    List<T> result = new ArrayList<>(list);
    result.add(result.remove(last));
    return result;
  }
}
