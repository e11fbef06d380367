package merit.verif.draw;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import merit.ref.kernel.Access;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Statement;
import merit.ref.kernel.TensorDecl;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;

/** Seeded test data with extreme values mixed in. */
public final class InputGenerator {
  private InputGenerator() {}

  /**
   * Each input's data depends only on the seed, its name and its size, so it outlasts shrinking.
   * Only elements that a {@code rescale} takes as its shift are then drawn again.
   */
  public static Map<String, Tensor> generate(Kernel kernel, long seed) {
    Map<String, Tensor> inputs = new LinkedHashMap<>();
    for (TensorDecl input : kernel.inputs()) {
      Dice dice = new Dice((seed << Integer.SIZE) + input.name().hashCode());
      ElementType type = input.type();
      int magnitude = magnitude(dice, type);
      int extremePercent = dice.oneOf(0, 2, 10, 60);
      // An int32 is often a bias, a multiplier or a shift, and one tensor may hold all three.
      boolean mixed = type == ElementType.INT32 && dice.percent(60);
      IntUnaryOperator value =
          element ->
              dice.percent(extremePercent)
                  ? dice.value(type)
                  : within(dice, type, mixed ? magnitude(dice, type) : magnitude);
      inputs.put(input.name(), Tensor.generate(input.shape(), type, value));
    }
    Dice dice = new Dice(seed);
    for (Statement statement : kernel.product().program()) {
      for (Expr expr : statement.value().subtrees().toList()) {
        if (expr instanceof Expr.Rescale rescale && rescale.shift() instanceof Expr.Read shift) {
          Access read = kernel.reads().get(shift.read());
          putShifts(dice, read, read.tensor().from(inputs));
        }
      }
    }
    return inputs;
  }

  /** Nearly any other value shifts out all or nothing. A read of one column gets only that. */
  private static void putShifts(Dice dice, Access read, Tensor data) {
    int last = read.tensor().rank() - 1;
    boolean column =
        last > 0 && !read.transform().axes().contains(last) && read.transform().offset(last) >= 0;
    int step = column ? data.shape().get(last) : 1;
    for (int at = column ? read.transform().offset(last) : 0; at < data.size(); at += step) {
      if (dice.percent(90)) {
        data.set(at, dice.percent(85) ? dice.between(8, 24) : dice.between(0, 50));
      }
    }
  }

  /** Tiny values make comparisons tie; moderate ones keep sums from saturating. */
  private static int magnitude(Dice dice, ElementType type) {
    return switch (type) {
      case INT8, UINT8 -> dice.oneOf(3, 20, 255, 255, 255);
      case INT16 -> dice.oneOf(3, 128, 128, 2000, Short.MAX_VALUE);
      case INT32 -> dice.oneOf(3, 30, 30, 2000, Short.MAX_VALUE, 1 << 22, Integer.MAX_VALUE);
    };
  }

  private static int within(Dice dice, ElementType type, int magnitude) {
    return dice.between(type.saturate(-magnitude), type.saturate(magnitude));
  }
}
