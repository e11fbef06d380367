package merit.compiler.program;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import merit.compiler.form.StoreTaps;
import merit.ref.contract.LaneStage;
import merit.ref.contract.Opcode;

/**
 * Orders the instructions of one function so that few wait for a result. An instruction moves ahead
 * only while the values that are then live still fit the registers.
 */
final class Scheduler {
  /** How far ahead an instruction is looked for. */
  private static final int WINDOW = 40;

  private static final Set<Opcode> COMMUTATIVE =
      EnumSet.of(
          Opcode.ADD, Opcode.MIN, Opcode.MAX, Opcode.AND, Opcode.OR, Opcode.XOR, Opcode.COMPARE);

  private final Dependences graph;
  private final int registers;
  private final boolean longestFirst;
  private final List<Integer> waiting;
  private final BitSet done = new BitSet();
  private final int[] usesLeft;
  private final Map<Operand, Integer> readyAt = new HashMap<>();
  private final BitSet staysInPlace = new BitSet();
  private int live;
  private int cycle;

  private Scheduler(Dependences graph, int registers, boolean longestFirst) {
    this.graph = graph;
    this.registers = registers;
    this.longestFirst = longestFirst;
    waiting = new ArrayList<>(IntStream.range(0, graph.size()).boxed().toList());
    usesLeft = graph.uses();
    live = graph.liveAtStart();
  }

  /** The code with each function in the best order found. A prologue stays as it is. */
  static Code reorder(
      Prologue program,
      BitSet spilled,
      StoreTaps stores,
      int registers,
      ToDoubleFunction<Code> cycles) {
    Liveness liveness = new Liveness(program.code(), program.kept());
    Code best = program.code();
    double fewest = cycles.applyAsDouble(best);
    for (int f = 0; f < best.functions().size(); f++) {
      List<Op> all = best.functions().get(f);
      int first = f == 0 ? program.length() : 0;
      if (all.size() - first < 2) {
        continue;
      }
      Dependences graph =
          new Dependences(
              all.subList(first, all.size()), liveness.after(f, all.size() - 1), spilled, stores);
      for (boolean longestFirst : List.of(false, true)) {
        Code tried = best.copy();
        List<Op> ops = tried.functions().get(f);
        ops.subList(first, ops.size()).clear();
        ops.addAll(
            new Scheduler(graph, registers, longestFirst)
                .run(
                    before(best, f),
                    f == best.loops() ? liveness.carried(0, best.loops()) : new BitSet(),
                    spilled));
        double count = cycles.applyAsDouble(tried);
        best = count < fewest ? tried : best;
        fewest = Math.min(fewest, count);
      }
    }
    return best;
  }

  /** What most often runs just before a function: the loop that it follows, or its own. */
  private static List<Op> before(Code code, int function) {
    int depth = code.depth(function);
    return function > code.loops()
        ? code.ops(0, function)
        : code.ops(depth, code.functions().size() - depth);
  }

  /** The {@code carried} values stay operand a, where they can be restarted and restored. */
  private List<Op> run(List<Op> before, BitSet carried, BitSet spilled) {
    staysInPlace.or(carried);
    staysInPlace.or(spilled);
    for (int age = Math.min(before.size(), LaneStage.RESULT_LATENCY); age > 0; age--) {
      readyAt.put(
          new Operand.Value(before.get(before.size() - age).dest()),
          LaneStage.RESULT_LATENCY - age);
    }
    List<Op> ordered = new ArrayList<>();
    while (!waiting.isEmpty()) {
      int chosen = 0;
      Op best = readiest(graph.op(waiting.get(0)));
      for (int place = 1; place < Math.min(WINDOW, waiting.size()); place++) {
        int number = waiting.get(place);
        if (graph.mayFollow(number, done)) {
          Op op = readiest(graph.op(number));
          boolean isLonger = longestFirst && graph.tail(number) > graph.tail(waiting.get(chosen));
          if ((start(op) < start(best) || (start(op) == start(best) && isLonger)) && fits(place)) {
            chosen = place;
            best = op;
          }
        }
      }
      int number = waiting.remove(chosen);
      done.set(number);
      live += graph.apply(number, usesLeft);
      cycle = start(best) + best.opcode().cycles();
      readyAt.put(new Operand.Value(best.dest()), cycle - 1 + LaneStage.RESULT_LATENCY);
      ordered.add(best);
    }
    return ordered;
  }

  /** Whether the registers last if an instruction runs ahead of those before it. */
  private boolean fits(int place) {
    int[] uses = usesLeft.clone();
    int count = live + graph.apply(waiting.get(place), uses);
    for (int next = 0; next < place && count <= registers; next++) {
      count += graph.apply(waiting.get(next), uses);
    }
    return count <= registers;
  }

  private int start(Op op) {
    int start = cycle;
    for (Operand operand : List.of(op.b(), op.c())) {
      if (operand instanceof Operand.Value) {
        start = Math.max(start, readyAt.getOrDefault(operand, 0));
      }
    }
    return start;
  }

  /** A late result need not wait as operand a. */
  private Op readiest(Op op) {
    boolean compares = op.opcode() == Opcode.COMPARE;
    if (!COMMUTATIVE.contains(op.opcode())
        || (op.shift() != 0 && !compares)
        || !(op.a() instanceof Operand.Value a)
        || staysInPlace.get(a.id())
        || (op.opcode() != Opcode.ADD && !op.c().equals(Operand.ZERO))) {
      return op;
    }
    Op mirrored = compares ? op.withShift(Opcode.mirrored(op.shift())) : op;
    return Stream.of(op, mirrored.with(op.b(), a, op.c()), op.with(op.c(), op.b(), a))
        .filter(swapped -> swapped.a() instanceof Operand.Value)
        .min(Comparator.comparingInt(this::start))
        .orElseThrow();
  }
}
