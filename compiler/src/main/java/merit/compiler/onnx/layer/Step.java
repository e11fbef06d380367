package merit.compiler.onnx.layer;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One operation on the running value of a layer. */
public sealed interface Step {
  default @Nullable Access operand() {
    return null;
  }

  /** The indices that this step reduces over. */
  default List<Index> loops() {
    return List.of();
  }

  default Step map(UnaryOperator<Access> change) {
    return this;
  }

  /** Sums the value times the operand. It can only be the first step. */
  record Dot(Access operand, List<Index> loops) implements Step {
    public Dot {
      loops = Index.moving(loops);
    }

    @Override
    public Step map(UnaryOperator<Access> change) {
      return new Dot(change.apply(operand), loops);
    }
  }

  /** Takes the largest or the sum of all that comes before it. A layer has at most one. */
  record Pool(boolean max, List<Index> loops) implements Step {
    public Pool {
      loops = Index.moving(loops);
    }
  }

  record Add(Access operand, boolean subtracts) implements Step {
    public Add(Access operand) {
      this(operand, false);
    }

    /** Whether a known value is added. */
    public boolean isBias() {
      return !subtracts && operand.view().isConstant();
    }

    @Override
    public Step map(UnaryOperator<Access> change) {
      return new Add(change.apply(operand), subtracts);
    }
  }

  record Multiply(Access operand) implements Step {
    @Override
    public Step map(UnaryOperator<Access> change) {
      return new Multiply(change.apply(operand));
    }
  }

  /** Multiplies only negative values by the operand. */
  record Leak(Access operand) implements Step {
    @Override
    public Step map(UnaryOperator<Access> change) {
      return new Leak(change.apply(operand));
    }
  }

  record Clamp(double low, double high) implements Step {
    public Clamp {
      low = Math.min(low, high);
    }
  }

  /** A rising curve that is symmetric about its value at 0. */
  enum Curve implements Step {
    SIGMOID,
    TANH;

    public double at(double x) {
      return this == TANH ? Math.tanh(x) : 1 / (1 + Math.exp(-x));
    }
  }
}
