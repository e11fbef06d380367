package merit.compiler.program;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Statement;

/** Appends instructions to a function, with moves for operands that cannot stand where they are. */
final class Emitter {
  private final IntUnaryOperator pipelineOfRead;
  private List<Op> function = new ArrayList<>();
  private int nextValue;

  private final boolean sharesMoves;
  private final Map<Operand, Operand> moved = new HashMap<>();
  private Map<Integer, Long> usesOfReads = Map.of();

  Emitter(int variables, IntUnaryOperator pipelineOfRead, boolean sharesMoves) {
    this.sharesMoves = sharesMoves;
    this.nextValue = variables;
    this.pipelineOfRead = pipelineOfRead;
  }

  void appendTo(List<Op> ops, List<Statement> source) {
    function = ops;
    moved.clear();
    usesOfReads =
        source.stream()
            .flatMap(statement -> statement.value().subtrees())
            .flatMap(expr -> expr instanceof Expr.Read e ? Stream.of(e.read()) : Stream.empty())
            .collect(Collectors.groupingBy(read -> read, Collectors.counting()));
  }

  int newTemporary() {
    return nextValue++;
  }

  /** Emits the instruction into a new temporary. */
  Operand compute(Op op) {
    int temporary = newTemporary();
    emit(op.into(temporary));
    return new Operand.Value(temporary);
  }

  void emit(Op op) {
    boolean clashes = clash(op.b(), op.c());
    boolean movesC = clashes && gainOfMoving(op.c()) > gainOfMoving(op.b());
    Operand b = clashes && !movesC ? move(op.b()) : op.b();
    Operand c = movesC ? move(op.c()) : op.c();
    boolean stays = canBeLate(op.a()) && !clash(op.a(), b) && !clash(op.a(), c);
    function.add(op.with(stays ? op.a() : move(op.a()), b, c));
  }

  /** Of two operands, the one that more instructions can then take from its register. */
  long gainOfMoving(Operand operand) {
    if (moved.containsKey(operand)) {
      return Long.MAX_VALUE;
    }
    return operand instanceof Operand.Read read ? usesOfReads.getOrDefault(read.read(), 0L) : 0;
  }

  static boolean canBeLate(Operand operand) {
    return operand instanceof Operand.Value || operand instanceof Operand.Constant;
  }

  private Operand move(Operand operand) {
    Function<Operand, Operand> copy = source -> compute(Op.copy(source).asMove());
    return sharesMoves ? moved.computeIfAbsent(operand, copy) : copy.apply(operand);
  }

  /** An instruction has one immediate, one index and one word from each read pipeline. */
  boolean clash(Operand x, Operand y) {
    if (x.equals(y) || x.equals(Operand.ZERO) || y.equals(Operand.ZERO)) {
      return false;
    } else if (x instanceof Operand.Read first && y instanceof Operand.Read second) {
      return pipelineOfRead.applyAsInt(first.read()) == pipelineOfRead.applyAsInt(second.read());
    }
    return x.getClass() == y.getClass() && !(x instanceof Operand.Value);
  }
}
