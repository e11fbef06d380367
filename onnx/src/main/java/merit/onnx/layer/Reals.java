package merit.onnx.layer;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** An array of numbers: single precision for bulk data, and double where sizes must stay exact. */
public final class Reals {
  private final float[] singles;
  private final double[] doubles;
  private final boolean single;

  private Reals(float[] singles, double[] doubles) {
    this.singles = singles;
    this.doubles = doubles;
    single = singles.length > 0;
  }

  /** Shares the array. */
  public static Reals of(float[] values) {
    return new Reals(values, new double[0]);
  }

  /** Shares the array. */
  public static Reals of(double[] values) {
    return new Reals(new float[0], values);
  }

  public static Reals zeros(int size, boolean single) {
    return single ? of(new float[size]) : of(new double[size]);
  }

  public boolean isSingle() {
    return single;
  }

  public int size() {
    return single ? singles.length : doubles.length;
  }

  public double at(int element) {
    return single ? singles[element] : doubles[element];
  }

  public void set(int element, double value) {
    if (single) {
      singles[element] = (float) value;
    } else {
      doubles[element] = value;
    }
  }

  /** Fills {@code to} with the elements that lie some of the steps behind a start. */
  void gather(int start, int[] steps, int firstStep, float[] to, int count) {
    if (!single) {
      for (int n = 0; n < count; n++) {
        to[n] = (float) doubles[start + steps[firstStep + n]];
      }
      return;
    }
    for (int n = 0; n < count; n++) {
      to[n] = singles[start + steps[firstStep + n]];
    }
  }

  public void fill(double value) {
    Arrays.fill(singles, (float) value);
    Arrays.fill(doubles, value);
  }

  public DoubleStream stream() {
    return IntStream.range(0, size()).mapToDouble(this::at);
  }

  /** A copy of the same precision, with a function applied. */
  public Reals map(DoubleUnaryOperator function) {
    Reals mapped = zeros(size(), single);
    for (int element = 0; element < size(); element++) {
      mapped.set(element, function.applyAsDouble(at(element)));
    }
    return mapped;
  }

  /** The largest magnitude, or NaN if there is one. */
  public double peak() {
    double peak = 0;
    for (int element = 0, size = size(); element < size && !Double.isNaN(peak); element++) {
      double magnitude = Math.abs(at(element));
      if (!(magnitude <= peak)) {
        peak = magnitude;
      }
    }
    return peak;
  }
}
