package merit.onnx.layer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/** Known numbers that may differ along some of a layer's indices, such as a scale per channel. */
public final class Field {
  public static final Field ZERO = of(0);

  private final List<LayerIndex> indices;
  private final double[] values;

  private Field(List<LayerIndex> indices, double[] values) {
    this.indices = List.copyOf(indices);
    this.values = values;
  }

  public static Field of(double value) {
    return new Field(List.of(), new double[] {value});
  }

  /** The values are in row-major order. Indices along which they do not differ are dropped. */
  public static Field of(List<LayerIndex> indices, double[] values) {
    List<LayerIndex> varying = new ArrayList<>();
    int pitch = values.length;
    for (LayerIndex index : indices) {
      int block = pitch;
      pitch /= index.extent();
      for (int point = pitch; point < values.length; point++) {
        if (point % block >= pitch && values[point] != values[point - pitch]) {
          varying.add(index);
          break;
        }
      }
    }
    Field whole = new Field(indices, values);
    return varying.size() == indices.size() ? whole : new Field(varying, whole.along(varying));
  }

  /** What a read of a constant gives. */
  public static Field of(BufferAccess constant) {
    List<LayerIndex> indices = constant.indices();
    return of(indices, new Walk(constant, constant.buffer().values()).gather(indices));
  }

  public List<LayerIndex> indices() {
    return indices;
  }

  public boolean isUniform() {
    return indices.isEmpty();
  }

  public boolean is(double value) {
    return isUniform() && values[0] == value;
  }

  public boolean variesAlong(List<LayerIndex> some) {
    return !Collections.disjoint(indices, some);
  }

  public double min() {
    return Arrays.stream(values).min().orElseThrow();
  }

  public double max() {
    return Arrays.stream(values).max().orElseThrow();
  }

  /** The largest magnitude. */
  public double peak() {
    return Reals.of(values).peak();
  }

  /** The value at each of some points, the last index fastest. Other indices stay at 0. */
  public double[] along(List<LayerIndex> points) {
    return walk().gather(points);
  }

  /** A read of a constant that gives these values. */
  public BufferAccess access() {
    return View.constant(LayerIndex.extents(indices), values).along(indices);
  }

  public Walk walk() {
    BufferAccess access = access();
    return new Walk(access, access.buffer().values());
  }

  public Field map(DoubleUnaryOperator function) {
    return of(indices, Arrays.stream(values).map(function).toArray());
  }

  public Field with(Field other, DoubleBinaryOperator function) {
    List<LayerIndex> both =
        Stream.concat(indices.stream(), other.indices.stream()).distinct().toList();
    double[] left = along(both);
    double[] right = other.along(both);
    Arrays.setAll(left, point -> function.applyAsDouble(left[point], right[point]));
    return of(both, left);
  }

  public Field abs() {
    return map(Math::abs);
  }

  public Field plus(Field other) {
    return with(other, Double::sum);
  }

  public Field minus(Field other) {
    return with(other, (a, b) -> a - b);
  }

  public Field times(Field other) {
    return with(other, (a, b) -> a * b);
  }

  public Field times(double factor) {
    return map(value -> value * factor);
  }

  public Field over(Field other) {
    return with(other, (a, b) -> a / b);
  }

  public Field atLeast(Field other) {
    return with(other, Math::max);
  }

  public Field atMost(double limit) {
    return map(value -> Math.min(value, limit));
  }

  /** The largest value along some indices, which the result no longer has. */
  public Field maxAlong(List<LayerIndex> dropped) {
    List<LayerIndex> kept = indices.stream().filter(index -> !dropped.contains(index)).toList();
    double[] ordered = along(Stream.concat(kept.stream(), indices.stream()).distinct().toList());
    double[] largest = new double[View.elements(LayerIndex.extents(kept))];
    Arrays.fill(largest, Double.NEGATIVE_INFINITY);
    int run = ordered.length / largest.length;
    for (int point = 0; point < ordered.length; point++) {
      largest[point / run] = Math.max(largest[point / run], ordered[point]);
    }
    return of(kept, largest);
  }
}
