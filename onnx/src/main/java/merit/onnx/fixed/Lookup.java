package merit.onnx.fixed;

import java.util.List;
import java.util.stream.IntStream;
import merit.onnx.layer.LayerStep.Curve;
import merit.ref.kernel.Limits;

/**
 * Sigmoid and tanh from a table. It holds only the positive half, which makes its steps half as
 * wide and the error of interpolation a quarter as large.
 */
final class Lookup {
  private static final int STEPS = Limits.MAX_TABLE_ENTRIES - 1;

  private Lookup() {}

  static Term write(Curve curve, Term x, double peak, KernelText text) {
    // The table ends at 4 or 8, where the curve is within 0.001 of its limit. Small inputs give a
    // small tanh, which needs finer steps: its table ends at 4 to 8 times their peak.
    int zoom = curve == Curve.TANH && peak > 0 ? Math.max(0, Format.forConstant(peak) - 15) : 0;
    int stepFraction = curve == Curve.TANH ? 3 + zoom : 2;
    int fraction =
        Format.forConstant(curve == Curve.TANH ? Math.scalb(1.0, Math.min(0, 2 - zoom)) : 1);
    List<Integer> entries =
        IntStream.rangeClosed(0, STEPS)
            .mapToObj(
                n ->
                    (int) Format.toShort(curve.at(Math.scalb((double) n, -stepFraction)), fraction))
            .toList();
    // Shifting by at least 1 keeps the magnitude of the most negative value from wrapping.
    Term magnitude =
        Term.computed("abs(" + x.text() + ")", x.fraction())
            .atMost(Math.min(x.fraction() - 1, stepFraction + Limits.LOOKUP_SHIFT));
    int shift = magnitude.fraction() - stepFraction;
    String position =
        shift >= 0
            ? magnitude.text()
            : "min(%s, %d) << %d".formatted(magnitude.text(), STEPS, Math.min(-shift, 5));
    String half = text.fresh("half");
    text.line(
        "%s = lookup(%s, %s, %d)"
            .formatted(half, text.table(entries), position, Math.max(0, shift)));
    return Term.stored(
        "%s < 0 ? %d - %s : %s".formatted(x.text(), 2 * entries.get(0), half, half), fraction);
  }
}
