package merit.compiler.program;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import merit.ref.contract.LaneStage;

/** The cycles that instructions take, with the stalls for results that are not ready. */
final class IssueTiming {
  private IssueTiming() {}

  static double cyclesPerWarp(Code code, IntUnaryOperator extentOfLoop) {
    double cycles = 0;
    double passes = 1;
    for (int depth = 0; depth < code.loops(); depth++) {
      if (code.functions().get(depth).isEmpty()
          && code.functions().get(code.after(depth)).isEmpty()) {
        passes *= extentOfLoop.applyAsInt(depth);
        continue;
      }
      // What a level adds is its two functions and their stalls against the code inside, of
      // which a few passes stand for all.
      List<Op> inside = code.ops(depth + 1, code.after(depth));
      int few = Math.min(LaneStage.RESULT_LATENCY, extentOfLoop.applyAsInt(depth));
      List<Op> whole = new ArrayList<>(code.functions().get(depth));
      Collections.nCopies(few, inside).forEach(whole::addAll);
      whole.addAll(code.functions().get(code.after(depth)));
      cycles += passes * (repeated(whole) - few * repeated(inside));
      passes *= extentOfLoop.applyAsInt(depth);
    }
    double trailers = trailerCycles(code, extentOfLoop);
    // Two such stores and their passes go together, with the wait for the first one's operand.
    double spacing = 1 + LaneStage.RESULT_LATENCY / 2.0 / LaneStage.RESCALE_PASSES;
    return Math.max(cycles + passes * repeated(code.body()) + trailers, spacing * trailers);
  }

  /** The same if no instruction waited. */
  static double issuesPerWarp(Code code, IntUnaryOperator extentOfLoop) {
    double cycles = trailerCycles(code, extentOfLoop);
    for (int f = 0; f < code.functions().size(); f++) {
      cycles +=
          IntStream.range(0, code.depth(f))
              .mapToDouble(extentOfLoop::applyAsInt)
              .reduce(
                  code.functions().get(f).stream().mapToInt(op -> op.opcode().cycles()).sum(),
                  (x, y) -> x * y);
    }
    return cycles;
  }

  /** A trailing rescale takes its passes each time that its store happens. */
  private static double trailerCycles(Code code, IntUnaryOperator extentOfLoop) {
    double cycles = 0;
    for (int f = 0; f < code.functions().size(); f++) {
      for (Op op : code.functions().get(f)) {
        Op.Store store = op.store();
        if (store != null && store.trailer() != null) {
          int loops = Math.min(code.depth(f), code.loops() - store.depth());
          cycles +=
              IntStream.range(0, loops)
                  .mapToDouble(extentOfLoop::applyAsInt)
                  .reduce(LaneStage.RESCALE_PASSES, (x, y) -> x * y);
        }
      }
    }
    return cycles;
  }

  static int once(List<Op> ops) {
    return run(ops, 0, new HashMap<>());
  }

  /** The cycles of one pass, when the instructions run over and over. */
  static int repeated(List<Op> ops) {
    Map<Integer, Integer> readyAt = new HashMap<>();
    int firstPass = run(ops, 0, readyAt);
    return run(ops, firstPass, readyAt) - firstPass;
  }

  private static int run(List<Op> ops, int start, Map<Integer, Integer> readyAt) {
    int cycle = start;
    for (Op op : ops) {
      for (Operand operand : List.of(op.b(), op.c())) {
        if (operand instanceof Operand.Value value) {
          cycle = Math.max(cycle, readyAt.getOrDefault(value.id(), 0));
        }
      }
      cycle += op.opcode().cycles();
      readyAt.put(op.dest(), cycle - 1 + LaneStage.RESULT_LATENCY);
    }
    return cycle;
  }
}
