package merit.onnx.fixed;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import merit.onnx.layer.Curve;
import merit.onnx.layer.Field;
import merit.onnx.layer.LayerStep;
import merit.ref.kernel.Limits;
import merit.ref.tensor.ElementType;

/**
 * Curves from tables. A byte indexes its own entry. Other values interpolate between 256 entries,
 * or in a narrow build between the 33 of {@code lookup}. A ramp's table holds only what it adds to
 * a ReLU, so that it ends flat as the others do.
 */
final class Tables {
  private static final int WIDE_FRACTION = 12;

  /** How far the inputs may pass the calibration's, and then the results. */
  private static final double INPUT_HEADROOM = 4;

  private static final double RESULT_HEADROOM = 8;

  private final LayerStep.Apply apply;
  private final Curve curve;
  private final Stages stages;
  private final int stage;
  private final Scaling scaling;
  private final Format format;
  private final KernelText text;

  Tables(LayerStep.Apply apply, Stages stages, int stage, Scaling scaling) {
    this.apply = apply;
    this.stages = stages;
    this.stage = stage;
    this.scaling = scaling;
    curve = apply.curve();
    format = scaling.format;
    text = scaling.text;
  }

  /** Whether a table can have an entry for each code of the term. */
  static boolean canList(Term x, Format format) {
    return format.isWide() && x.isByte() && x.scale().isUniform() && x.offset().isUniform();
  }

  Term list(Term x) {
    double first = x.low() * x.scale().max() + x.offset().max();
    int steps = (int) Math.max(1, x.high() - x.low());
    double[] values = sample(v -> apply.apply(v, 0), first, x.scale().max(), steps);
    double scale = scale(values, 0);
    String index = scaling.plusCodes(x, Field.of(-x.low())).text();
    return entry(text.table(codes(values, scale)) + "[" + index + "]", scale);
  }

  Term interpolate(Term given) {
    Field room = stages.room(stage - 1);
    if (curve.isSigmoidal() && !format.isWide()) {
      return mirrored(scaling.variable(scaling.settled(given, room)), room);
    }
    Term x = curve.isRamp() ? scaling.variable(scaling.settled(given, room)) : given;
    Observations.Span span = stages.span(stage - 1);
    double high = reach();
    double low = -high;
    if (curve == Curve.EXP) {
      high = span.high + Math.log(Format.STORE_HEADROOM);
      low = high - 7.5;
    } else if (curve.isEndless()) {
      low = span.low * (span.low > 0 ? 1 / Format.STORE_HEADROOM : Format.STORE_HEADROOM);
      high = span.high * (span.high > 0 ? Format.STORE_HEADROOM : 1 / Format.STORE_HEADROOM);
      high = high > low ? high : low + 1;
    } else if (format.isWide() && span.high < 0 && high == curve.reach()) {
      // All inputs lie in the tail, so that its small values are the whole result.
      low += Math.max(span.high, -2 * curve.reach());
    }
    DoubleUnaryOperator bent = v -> apply.apply(v, 0) - (curve.isRamp() ? Math.max(v, 0) : 0);
    int steps = (format.isWide() ? Limits.MAX_INDEXED_ENTRIES : Limits.MAX_TABLE_ENTRIES) - 1;
    if (format.isWide()) {
      // Entries that are all alike at either end are better spent in between.
      double width = (high - low) / steps;
      double[] rough = sample(bent, low, width, steps);
      List<Integer> codes = codes(rough, scale(rough, 0));
      IntSummaryStatistics changes =
          IntStream.range(0, steps)
              .filter(n -> !codes.get(n).equals(codes.get(n + 1)))
              .summaryStatistics();
      if (changes.getCount() > 0) {
        high = low + width * (changes.getMax() + 1);
        low += width * changes.getMin();
      }
    }
    // One step is spare where the first entry has to move, so that 0 falls on an entry.
    boolean centred = !format.isWide() && !curve.isEndless();
    double step = (high - low) / (centred ? steps : steps - 1);
    step = format.isWide() ? step : powerOfTwoAbove(step);
    double first = centred ? -steps * step / 2 : Math.floor(low / step) * step;
    double[] values = sample(bent, first, step, steps);
    Term bend = read(values, scale(values, 0), x, room, first, step);
    Field sum = stages.room(stage).plus(Field.of(Short.MAX_VALUE * bend.scale().max()));
    return curve.isRamp()
        ? new Arithmetic(scaling).add(Arithmetic.part(x, true), bend, false, sum)
        : bend;
  }

  /** The positive half alone has steps half as wide, and a quarter of the error. */
  private Term mirrored(Term x, Field room) {
    int steps = Limits.MAX_TABLE_ENTRIES - 1;
    double step = powerOfTwoAbove(reach() / steps);
    double[] values = sample(v -> apply.apply(v, 0), 0, step, steps);
    double scale = scale(values, 2 * values[0]);
    // Twice the room makes a shift, which keeps the most negative value's magnitude from wrapping.
    Term half =
        scaling.variable(read(values, scale, Arithmetic.magnitude(x), room.times(2), 0, step));
    return entry(
        "%s < 0 ? %d - %s : %3$s"
            .formatted(x.text(), Math.round(2 * values[0] / scale), half.text()),
        scale);
  }

  /** How far from 0 the table goes. A short one gives up a little at its ends for finer steps. */
  private double reach() {
    double reach = curve.reach() * (format.isWide() ? 1 : 2.0 / 3);
    double peak = stages.peak(stage - 1);
    return peak == 0 ? reach : Math.min(reach, INPUT_HEADROOM * peak);
  }

  private Term read(double[] values, double scale, Term x, Field room, double first, double step) {
    double limit = Math.max(Math.abs(first), Math.abs(first + (values.length - 1) * step));
    int most = format.isWide() ? WIDE_FRACTION : Limits.LOOKUP_SHIFT;
    int fraction = fraction(room.max() + Math.abs(first), step);
    if (fraction < (format.isWide() ? most : 0)) {
      x = scaling.confined(x, room, limit);
      fraction = fraction(4 * limit, step);
    }
    fraction = Math.max(0, Math.min(most, fraction));
    Term position = scaling.at(x.plus(Field.of(-first)), Field.of(Math.scalb(step, -fraction)));
    String table = text.table(codes(values, scale));
    if (!format.isWide()) {
      return entry("lookup(%s, %s, %d)".formatted(table, position.text(), fraction), scale);
    }
    String place = text.assign("place", position.text());
    String whole = text.assign("whole", place + " >> " + fraction);
    String below = text.assign("below", table + "[" + whole + "]");
    return entry(
        "%s + (((%s[%s + 1] - %1$s) * (%s & %d)) >> %d)"
            .formatted(below, table, whole, place, (1 << fraction) - 1, fraction),
        scale);
  }

  /** The most bits below a step with which a magnitude fits the accumulator. */
  private int fraction(double magnitude, double step) {
    return Math.getExponent(step / Format.scale(magnitude, format.bits()));
  }

  private double scale(double[] values, double least) {
    double peak = Arrays.stream(values).filter(Double::isFinite).map(Math::abs).max().orElse(0);
    double needed = stages.peak(stage) * (format.isWide() ? RESULT_HEADROOM : 2);
    boolean limited = needed > 0 && (format.isWide() || curve.isEndless());
    return Format.scale(Math.max(least, limited ? Math.min(peak, needed) : peak), Short.SIZE);
  }

  private static double[] sample(DoubleUnaryOperator curve, double first, double step, int steps) {
    return IntStream.rangeClosed(0, steps)
        .mapToDouble(n -> curve.applyAsDouble(first + n * step))
        .toArray();
  }

  static List<Integer> codes(double[] values, double scale) {
    return Arrays.stream(values)
        .mapToObj(value -> ElementType.INT16.saturate(Math.round(value / scale)))
        .toList();
  }

  private static Term entry(String code, double scale) {
    return Term.of(code, Field.of(scale), Short.MIN_VALUE, Short.MAX_VALUE);
  }

  private static double powerOfTwoAbove(double value) {
    return Math.scalb(1.0, Math.getExponent(Math.nextDown(value)) + 1);
  }
}
