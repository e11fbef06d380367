package merit.onnx.fixed;

import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Field;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.LayerStep;
import merit.onnx.layer.Reals;
import merit.onnx.layer.View;
import merit.onnx.layer.Walk;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;

/** The weights of a dot step as whole numbers, in the type and order that its input calls for. */
final class Filters {
  /** Walks the weights row by row, each times the scale of the input that it meets. */
  private static final class Rows {
    final int count;
    final int length;
    private final Walk weights;
    private final Walk factors;
    private final boolean scaled;
    private final int[][] places;

    Rows(LayerStep.Dot dot, Field factor) {
      weights = new Walk(dot.operand(), dot.operand().buffer().values());
      factors = factor.walk();
      scaled = !factor.is(1);
      places =
          new int[][] {
            weights.places(dot.rows()),
            weights.distances(dot.loops()),
            factors.places(dot.rows()),
            factors.distances(dot.loops())
          };
      count = places[0].length;
      length = places[1].length;
    }

    float[] get(int row) {
      float[] values = new float[length];
      weights.gather(places[0][row], places[1], 0, values, length);
      if (scaled) {
        float[] scales = new float[length];
        factors.gather(places[2][row], places[3], 0, scales, length);
        for (int term = 0; term < length; term++) {
          values[term] *= scales[term];
        }
      }
      return values;
    }

    /** One number for each row. */
    double[] each(IntToDoubleFunction function) {
      IntStream rows = IntStream.range(0, count);
      return ((long) count * length > 1 << 20 ? rows.parallel() : rows)
          .mapToDouble(function)
          .toArray();
    }

    double sumOfMagnitudes(int row) {
      double sum = 0;
      for (float value : get(row)) {
        sum += Math.abs(value);
      }
      return sum;
    }
  }

  private final LayerStep.Dot dot;
  private final Rows rows;

  Filters(LayerStep.Dot dot, Field inputScale) {
    this.dot = dot;
    rows = new Rows(dot, inputScale);
  }

  /** Whether a field is the same for all terms of a sum, or else can go into the weights. */
  static boolean canAbsorb(LayerStep.Dot dot, Field field) {
    return !field.variesAlong(dot.loops()) || dot.operand().indices().containsAll(field.indices());
  }

  /** What no sum can exceed, if its inputs keep to their bound. */
  static Field bound(LayerStep.Dot dot, Field input) {
    boolean inside = input.variesAlong(dot.loops()) && canAbsorb(dot, input);
    Rows rows = new Rows(dot, inside ? input : Field.of(1));
    Field norms = Field.of(dot.rows(), rows.each(rows::sumOfMagnitudes));
    return inside ? norms : norms.times(input.maxAlong(dot.loops()));
  }

  /** The largest magnitude in each row. */
  Field peaks() {
    return Field.of(dot.rows(), rows.each(row -> Reals.of(rows.get(row)).peak()));
  }

  /**
   * The weights over their scales.
   *
   * @param order the dot step's rows and loops, as they are to lie in memory
   */
  Codes codes(Field scale, List<LayerIndex> order) {
    double[] scales = scale.along(dot.rows());
    BufferAccess target = View.variable(LayerIndex.extents(order)).along(order);
    int[] starts = Walk.elements(target, dot.rows());
    int[] steps = Walk.elements(target, dot.loops());
    short[] values = new short[target.buffer().elements()];
    double[] sums =
        rows.each(
            row -> {
              float[] weights = rows.get(row);
              double inverse = 1 / scales[row];
              long sum = 0;
              for (int term = 0; term < steps.length; term++) {
                short code = (short) Math.rint(weights[term] * inverse);
                values[starts[row] + steps[term]] = code;
                sum += code;
              }
              return (double) sum;
            });
    return new Codes(values, sums, scales);
  }

  /** Rounded weights, with each row's sum and scale. */
  static final class Codes {
    final short[] values;
    final double[] sums;
    final double[] scales;

    Codes(short[] values, double[] sums, double[] scales) {
      this.values = values;
      this.sums = sums;
      this.scales = scales;
    }

    /** The smallest type that holds them all. */
    ElementType type() {
      IntSummaryStatistics all =
          IntStream.range(0, values.length).map(n -> values[n]).summaryStatistics();
      return Stream.of(ElementType.INT8, ElementType.UINT8)
          .filter(type -> type.holds(all.getMin()) && type.holds(all.getMax()))
          .findFirst()
          .orElse(ElementType.INT16);
    }

    /**
     * Bytes less a zero point need nine bits. Each row, which must lie in one piece, becomes two
     * rows of int8 that add up to it. A row that holds 255 changes sign first, with its scale.
     */
    Tensor halves() {
      int length = values.length / sums.length;
      Tensor halves = Tensor.zeros(List.of(2 * values.length), ElementType.INT8);
      for (int row = 0; row < sums.length; row++) {
        int first = row * length;
        int sign = IntStream.range(0, length).anyMatch(n -> values[first + n] == 255) ? -1 : 1;
        sums[row] *= sign;
        scales[row] *= sign;
        for (int term = 0; term < length; term++) {
          int code = sign * values[first + term];
          halves.set(2 * first + term, code >> 1);
          halves.set(2 * first + length + term, code - (code >> 1));
        }
      }
      return halves;
    }
  }
}
