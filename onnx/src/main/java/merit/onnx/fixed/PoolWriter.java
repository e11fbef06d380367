package merit.onnx.fixed;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import merit.onnx.layer.Field;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.LayerStep;

/** Writes a pool's loop around the steps before it. */
final class PoolWriter {
  private PoolWriter() {}

  /** {@code inner} writes the steps before the pool, which is step number {@code stage}. */
  static Term write(
      LayerStep.Pool pool, Supplier<Term> inner, Stages stages, int stage, Scaling scaling) {
    KernelText text = scaling.text;
    List<LayerIndex> loops = pool.loops();
    boolean sums = pool.kind() == LayerStep.Reduction.SUM;
    String result = text.fresh(sums ? "total" : "best");
    Consumer<Long> start = text.assignLater(result);
    String place = pool.kind().givesPlace() ? text.assign("place", "0") : "";
    text.open(loops);
    Term value = inner.get();
    if (value.isConstant() || value.variesAlong(loops) || (!sums && value.scale().min() <= 0)) {
      value = scaling.at(value, scaling.meeting(stages.room(stage - 1).maxAlong(loops), value));
    }
    start.accept(sums ? 0 : (long) Math.max(value.low(), ~scaling.format.largest()));
    Term pooled;
    if (sums) {
      pooled = sum(result, value, LayerIndex.points(loops), stages.room(stage), scaling);
    } else if (pool.kind().givesPlace()) {
      String next = scaling.variable(value).text();
      String beats = pool.kind() == LayerStep.Reduction.LAST_LARGEST ? ">=" : ">";
      text.line(
          "%s = %s %s %s ? %s : %1$s".formatted(place, next, beats, result, text.index(loops)));
      text.line("%s = max(%1$s, %s)".formatted(result, next));
      pooled = Term.of(place, Field.of(1), 0, LayerIndex.points(loops));
    } else {
      text.line("%s = max(%1$s, %s)".formatted(result, value.text()));
      pooled = value.withCode(result, value.low(), value.high());
    }
    text.close(loops);
    return pooled;
  }

  private static Term sum(String total, Term value, int count, Field room, Scaling scaling) {
    Format format = scaling.format;
    Field offset = value.offset().times(count);
    Field codes =
        room.plus(offset.abs()).with(value.scale(), (r, s) -> s == 0 ? 0 : r / Math.abs(s));
    int shift = (int) format.shifts(codes).max();
    // Rounding down each of many terms would add up.
    long half = (1L << Math.min(shift, format.bits() - 1)) / 2;
    Term added = scaling.plusCodes(value, Field.of((double) half)).shifted(shift);
    scaling.text.line(total + " += " + added.text());
    return Term.of(
            total,
            added.scale(),
            Math.max(~format.largest(), count * Math.min(0, added.low())),
            Math.min(format.largest(), count * Math.max(1, added.high())))
        .plus(offset);
  }
}
