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

  /** Sums the value times the operand. It can only be the first step. */
  record Dot(BufferAccess operand, List<LayerIndex> loops) implements LayerStep {
    public Dot {
      loops = LayerIndex.moving(loops);
    }

    @Override
    public LayerStep map(UnaryOperator<BufferAccess> change) {
      return new Dot(change.apply(operand), loops);
    }
  }

  /** Takes the largest or the sum of all that comes before it. A layer has at most one. */
  record Pool(boolean max, List<LayerIndex> loops) implements LayerStep {
    public Pool {
      loops = LayerIndex.moving(loops);
    }
  }

  record Add(BufferAccess operand, boolean subtracts) implements LayerStep {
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
  }

  record Multiply(BufferAccess operand) implements LayerStep {
    @Override
    public LayerStep map(UnaryOperator<BufferAccess> change) {
      return new Multiply(change.apply(operand));
    }
  }

  /** Multiplies only negative values by the operand. */
  record Leak(BufferAccess operand) implements LayerStep {
    @Override
    public LayerStep map(UnaryOperator<BufferAccess> change) {
      return new Leak(change.apply(operand));
    }
  }

  record Clamp(double low, double high) implements LayerStep {
    public Clamp {
      low = Math.min(low, high);
    }
  }

  /** A rising curve that is symmetric about its value at 0. */
  enum Curve implements LayerStep {
    SIGMOID,
    TANH;

    public double at(double x) {
      return this == TANH ? Math.tanh(x) : 1 / (1 + Math.exp(-x));
    }
  }
}
