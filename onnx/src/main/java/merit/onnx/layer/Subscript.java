package merit.onnx.layer;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A constant plus indices times strides. */
public record Subscript(long offset, Map<LayerIndex, Long> strides) {
  public static final Subscript ZERO = new Subscript(0, Map.of());

  public static Subscript of(LayerIndex index) {
    return ZERO.plus(index, 1);
  }

  public static List<Subscript> of(List<LayerIndex> indices) {
    return indices.stream().map(Subscript::of).toList();
  }

  public Subscript plus(long constant) {
    return new Subscript(Math.addExact(offset, constant), strides);
  }

  public Subscript plus(LayerIndex index, long stride) {
    if (index.extent() == 1 || stride == 0) {
      return this;
    }
    Map<LayerIndex, Long> sum = new LinkedHashMap<>(strides);
    sum.merge(index, stride, Math::addExact);
    return new Subscript(offset, sum);
  }

  Subscript plus(Subscript other, long factor) {
    Subscript sum = plus(Math.multiplyExact(other.offset, factor));
    for (Map.Entry<LayerIndex, Long> term : other.strides.entrySet()) {
      sum = sum.plus(term.getKey(), Math.multiplyExact(term.getValue(), factor));
    }
    return sum;
  }

  /** As a kernel writes it. */
  public String text(Function<LayerIndex, String> names) {
    List<String> terms = new ArrayList<>();
    strides.forEach(
        (index, stride) ->
            terms.add((stride == 1 ? "" : stride == -1 ? "-" : stride + "*") + names.apply(index)));
    if (offset != 0 || terms.isEmpty()) {
      terms.add("" + offset);
    }
    return String.join(" + ", terms).replace("+ -", "- ");
  }

  Subscript substitute(Map<LayerIndex, Subscript> values) {
    Subscript result = ZERO.plus(offset);
    for (Map.Entry<LayerIndex, Long> term : strides.entrySet()) {
      result = result.plus(values.getOrDefault(term.getKey(), of(term.getKey())), term.getValue());
    }
    return result;
  }

  public long stride(LayerIndex index) {
    return strides.getOrDefault(index, 0L);
  }

  long lowest() {
    return extreme(-1);
  }

  long highest() {
    return extreme(1);
  }

  private long extreme(int direction) {
    long value = offset;
    for (Map.Entry<LayerIndex, Long> term : strides.entrySet()) {
      if (Long.signum(term.getValue()) == direction) {
        value =
            Math.addExact(value, Math.multiplyExact(term.getValue(), term.getKey().extent() - 1));
      }
    }
    return value;
  }

  /** The index, if this subscript is one index alone that walks a whole axis of that length. */
  @Nullable LayerIndex walker(int length) {
    return strides.keySet().stream()
        .filter(index -> index.extent() == length && equals(of(index)))
        .findFirst()
        .orElse(null);
  }
}
