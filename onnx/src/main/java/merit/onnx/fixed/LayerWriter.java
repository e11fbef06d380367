package merit.onnx.fixed;

import java.util.function.Supplier;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Encoding;
import merit.onnx.layer.Field;
import merit.onnx.layer.Layer;
import merit.onnx.layer.LayerStep;
import org.jspecify.annotations.Nullable;

/** Writes a layer's steps in whole numbers, each in as fine a scale as its range allows. */
final class LayerWriter {
  private final Layer layer;

  private final Encodings encodings;
  private final Stages stages;
  private final KernelText text;
  private final Scaling scaling;
  private final Arithmetic arithmetic;
  private final @Nullable DotWriter dot;

  /** A last clamp waits for the output's scale: there, the store does a ReLU for free. */
  private final LayerStep.@Nullable Clamp lastClamp;

  private final Term result;

  LayerWriter(Layer layer, Ranges ranges, Encodings encodings) {
    this.layer = layer;

    this.encodings = encodings;
    stages = ranges.stages(layer);
    Format format = ranges.observations().format();
    text = new KernelText(layer, format);
    scaling = new Scaling(format, text);
    arithmetic = new Arithmetic(scaling);
    LayerStep.Dot first = layer.dot();
    dot = first == null ? null : new DotWriter(layer, first, ranges, scaling);
    int steps = layer.steps().size();
    lastClamp = steps > 0 && layer.steps().get(steps - 1) instanceof LayerStep.Clamp c ? c : null;
    result = value(lastClamp == null ? steps : steps - 1);
    encodings.offer(layer.store().buffer(), result);
  }

  FixedKernel finish() {
    Encoding encoding = encodings.of(layer.store().buffer());
    int steps = layer.steps().size();
    if (lastClamp == null) {
      return Stores.finish(layer, result, null, encoding, scaling);
    }
    Field scale = encoding.scale(layer.store());
    boolean fits =
        result.scale().over(scale).peak() <= 1
            || stages.room(steps - 1).over(scale).max() <= scaling.format.largest();
    return fits
        ? Stores.finish(layer, result, lastClamp, encoding, scaling)
        : Stores.finish(
            layer, arithmetic.clamp(result, lastClamp, room(steps)), null, encoding, scaling);
  }

  /** The value after some of the steps. */
  private Term value(int stage) {
    if (stage == 0) {
      return read("I", layer.read());
    } else if (dot != null && stage == dot.steps()) {
      Field early = residualOffset(stage);
      dot.add(early);
      return dot.write(this::read).plus(early.times(-1));
    }
    LayerStep step = layer.steps().get(stage - 1);
    if (step instanceof LayerStep.Pool pool) {
      return PoolWriter.write(pool, () -> value(stage - 1), stages, stage, scaling);
    }
    Term value = value(stage - 1);
    if (step instanceof LayerStep.Add add) {
      Field room = room(stage).atLeast(stages.room(add.operand()));
      return arithmetic.add(value, read("R", add.operand()), add.subtracts(), room);
    } else if (step instanceof LayerStep.Extreme extreme) {
      Field room = room(stage).atLeast(stages.room(extreme.operand()));
      return arithmetic.extreme(value, read("R", extreme.operand()), extreme.larger(), room);
    } else if (step instanceof LayerStep.Multiply multiply) {
      return times(value, multiply.operand(), stage);
    } else if (step instanceof LayerStep.Leak leak) {
      Term x = scaling.variable(scaling.settled(value, stages.room(stage - 1)));
      Term leaked = times(Arithmetic.part(x, false), leak.operand(), stage);
      return arithmetic.add(Arithmetic.part(x, true), leaked, false, room(stage));
    } else if (step instanceof LayerStep.Clamp clamp) {
      return arithmetic.clamp(value, clamp, room(stage));
    } else if (step instanceof LayerStep.Unary unary) {
      return unary(unary, value, stage);
    }
    return curve((LayerStep.Apply) step, value, stage);
  }

  /** What a residual's zero point adds just after a stage, which a bias can take over. */
  private Field residualOffset(int stage) {
    if (stage < layer.steps().size()
        && layer.steps().get(stage) instanceof LayerStep.Add add
        && !add.operand().view().isConstant()) {
      Encoding encoding = encodings.of(add.operand().buffer());
      if (encoding.isBytes() && encoding.isUniform()) {
        return Field.of(encoding.zero(0) * encoding.scale(0) * (add.subtracts() ? 1 : -1));
      }
    }
    return Field.ZERO;
  }

  private Term times(Term value, BufferAccess operand, int stage) {
    return arithmetic.multiply(
        value, stages.factorRoom(stage - 1), read("S", operand), stages.room(stage));
  }

  private Term unary(LayerStep.Unary step, Term value, int stage) {
    Supplier<Term> settled = () -> scaling.settled(value, stages.room(stage - 1));
    return switch (step) {
      case SQUARE -> arithmetic.square(value, stages.factorRoom(stage - 1), stages.room(stage));
      case ABS -> Arithmetic.magnitude(settled.get());
      case IS_POSITIVE -> Term.of(settled.get().operand() + " > 0", Field.of(1), 0, 1);
      case IS_ZERO -> Term.of(settled.get().operand() + " == 0", Field.of(1), 0, 1);
    };
  }

  private Term curve(LayerStep.Apply apply, Term value, int stage) {
    Tables tables = new Tables(apply, stages, stage, scaling);
    if (Tables.canList(value, scaling.format)) {
      return tables.list(value);
    }
    return apply.curve().isEndless() && scaling.format.isWide()
        ? new Logarithms(scaling).write(apply, value, stages.room(stage - 1), stages.room(stage))
        : tables.interpolate(value);
  }

  /** Room for a step's value both before and after it. */
  private Field room(int stage) {
    return stages.room(stage - 1).atLeast(stages.room(stage));
  }

  private Term read(String role, BufferAccess access) {
    return access.view().isConstant()
        ? Term.constant(Field.of(access))
        : text.read(role, access, encodings.of(access.buffer()));
  }
}
