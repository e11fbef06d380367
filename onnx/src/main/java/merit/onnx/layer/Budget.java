package merit.onnx.layer;

import java.util.List;
import merit.ref.kernel.Limits;

/** Whether a layer, once it is written in fixed point, is sure to be a legal and fast kernel. */
final class Budget {
  /** Few enough that a narrow build's kernel of the costliest steps has 32 instructions. */
  private static final int MOST_NARROW_STEPS = 6;

  /** The last change of scale, with its offsets and bounds. */
  private static final int STORE_INSTRUCTIONS = 7;

  private Budget() {}

  static boolean fits(Layer layer, Target target) {
    List<LayerStep> steps = layer.steps();
    if (Coalescing.excess(layer) != null
        || steps.stream().filter(LayerStep.Apply.class::isInstance).count() > 1) {
      return false;
    } else if (!target.isWide()) {
      return layer.reads().stream().filter(read -> !read.isLiteral()).count() <= Limits.READS
          && steps.size() <= MOST_NARROW_STEPS;
    }
    boolean bytes =
        target.quantizes() || layer.accesses().stream().anyMatch(a -> a.buffer().isDeclaredBytes());
    LayerStep.Dot dot = layer.dot();
    return !(bytes && dot != null && pools(layer) && !suitsPool(dot, target))
        && reads(layer) <= Limits.READS
        && steps.stream().mapToInt(Budget::instructions).sum() + STORE_INSTRUCTIONS
            <= Limits.INSTRUCTIONS;
  }

  /** Dense lanes tile an 8-bit sum inside a pool badly if it is very long, or its rows are odd. */
  private static boolean suitsPool(LayerStep.Dot dot, Target target) {
    int terms = LayerIndex.points(dot.loops());
    return terms % 2 == 0 && terms <= ChannelBlocks.longestWhole(target.build());
  }

  static boolean pools(Layer layer) {
    return layer.steps().stream().anyMatch(LayerStep.Pool.class::isInstance);
  }

  /** Constants other than weights share one tensor in each loop that may need some. */
  private static long reads(Layer layer) {
    LayerStep.Dot dot = layer.dot();
    long variables = layer.reads().stream().filter(r -> !r.view().isConstant()).distinct().count();
    return variables + 1 + (dot == null ? 0 : 1) + (pools(layer) ? 1 : 0);
  }

  private static int instructions(LayerStep step) {
    if (step instanceof LayerStep.Apply apply) {
      return switch (apply.curve()) {
        case POWER -> 48;
        case LOG -> 32;
        default -> 24;
      };
    }
    BufferAccess operand = step.operand();
    boolean known = operand != null && operand.view().isConstant();
    if (known && (step instanceof LayerStep.Add || step instanceof LayerStep.Multiply)) {
      // It only changes the scale or the offset that a later step works in.
      return 0;
    }
    return step instanceof LayerStep.Leak ? 12 : step instanceof LayerStep.Dot ? 5 : 8;
  }
}
