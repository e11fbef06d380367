package merit.onnx.layer;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One operation on the running value of a layer. */
public sealed interface LayerStep {
  default @Nullable BufferAccess operand() {
    return null;
  }

  /** The indices that this step reduces over. */
  default List<LayerIndex> loops() {
    return List.of();
  }

  default LayerStep map(UnaryOperator<BufferAccess> change) {
    return this;
  }

  default LayerStep withLoops(List<LayerIndex> newLoops) {
    return this;
  }

  /** A step that takes each point by itself. */
  sealed interface Local extends LayerStep {
    /** A step without an operand is given 0. */
    double apply(double value, double operand);
  }

  /** Sums the value times the operand. It can only be the first step. */
  record Dot(BufferAccess operand, List<LayerIndex> loops) implements LayerStep {
    public Dot {
      loops = LayerIndex.moving(loops);
    }

    @Override
    public LayerStep map(UnaryOperator<BufferAccess> change) {
      return new Dot(change.apply(operand), loops);
    }

    @Override
    public LayerStep withLoops(List<LayerIndex> newLoops) {
      return new Dot(operand, newLoops);
    }

    /** The indices that pick one row of the operand: for a convolution, a filter. */
    public List<LayerIndex> rows() {
      return operand.indices().stream().filter(index -> !loops.contains(index)).toList();
    }
  }

  /** What a pool gives. The last two give the place of the largest value along their one loop. */
  enum Reduction {
    SUM,
    MAX,
    FIRST_LARGEST,
    LAST_LARGEST;

    public boolean givesPlace() {
      return this == FIRST_LARGEST || this == LAST_LARGEST;
    }
  }

  /** Reduces all that comes before it. A layer has at most one. */
  record Pool(Reduction kind, List<LayerIndex> loops) implements LayerStep {
    public Pool {
      loops = LayerIndex.moving(loops);
    }

    @Override
    public LayerStep withLoops(List<LayerIndex> newLoops) {
      return new Pool(kind, newLoops);
    }
  }

  record Add(BufferAccess operand, boolean subtracts) implements Local {
    public Add(BufferAccess operand) {
      this(operand, false);
    }

    /** Whether a known value is added. */
    public boolean isBias() {
      return !subtracts && operand.view().isConstant();
    }

    @Override
    public LayerStep map(UnaryOperator<BufferAccess> change) {
      return new Add(change.apply(operand), subtracts);
    }

    @Override
    public double apply(double value, double other) {
      return subtracts ? value - other : value + other;
    }
  }

  record Multiply(BufferAccess operand) implements Local {
    public Multiply(double factor) {
      this(BufferAccess.scalar(factor));
    }

    /** Whether the factor is known. */
    public boolean isGain() {
      return operand.view().isConstant();
    }

    @Override
    public LayerStep map(UnaryOperator<BufferAccess> change) {
      return new Multiply(change.apply(operand));
    }

    @Override
    public double apply(double value, double factor) {
      return value * factor;
    }
  }

  /** Multiplies only negative values by the operand. */
  record Leak(BufferAccess operand) implements Local {
    @Override
    public LayerStep map(UnaryOperator<BufferAccess> change) {
      return new Leak(change.apply(operand));
    }

    @Override
    public double apply(double value, double slope) {
      return value < 0 ? value * slope : value;
    }
  }

  /** The larger, or else the smaller, of the value and the operand. */
  record Extreme(BufferAccess operand, boolean larger) implements Local {
    @Override
    public LayerStep map(UnaryOperator<BufferAccess> change) {
      return new Extreme(change.apply(operand), larger);
    }

    @Override
    public double apply(double value, double other) {
      return larger ? Math.max(value, other) : Math.min(value, other);
    }
  }

  record Clamp(double low, double high) implements Local {
    public Clamp {
      low = Math.min(low, high);
    }

    @Override
    public double apply(double value, double unused) {
      return Math.max(low, Math.min(high, value));
    }
  }

  /** Steps that need nothing but the value. The tests give 1 or 0. */
  enum Unary implements Local {
    ABS,
    SQUARE,
    IS_POSITIVE,
    IS_ZERO;

    @Override
    public double apply(double value, double unused) {
      return switch (this) {
        case ABS -> Math.abs(value);
        case SQUARE -> value * value;
        case IS_POSITIVE -> value > 0 ? 1 : 0;
        case IS_ZERO -> value == 0 ? 1 : 0;
      };
    }
  }

  record Apply(Curve curve, double parameter) implements Local {
    public Apply(Curve curve) {
      this(curve, 0);
    }

    public static Apply power(double exponent) {
      return new Apply(Curve.POWER, exponent);
    }

    /** Whether small values give large results. */
    public boolean inverts() {
      return curve == Curve.POWER && parameter < 0;
    }

    @Override
    public double apply(double value, double unused) {
      return curve.at(value, parameter);
    }
  }
}
