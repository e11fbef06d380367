package merit.compiler.program;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** Appends instructions to a function, with moves for operands that cannot stand where they are. */
final class Emitter {
  private final IntUnaryOperator pipelineOfRead;
  private List<Op> function = new ArrayList<>();
  private int nextValue;

  Emitter(int variables, IntUnaryOperator pipelineOfRead) {
    this.nextValue = variables;
    this.pipelineOfRead = pipelineOfRead;
  }

  void appendTo(List<Op> ops) {
    function = ops;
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
    Operand b = clash(op.b(), op.c()) ? move(op.b()) : op.b();
    boolean stays = canBeLate(op.a()) && !clash(op.a(), b) && !clash(op.a(), op.c());
    function.add(op.with(stays ? op.a() : move(op.a()), b, op.c()));
  }

  static boolean canBeLate(Operand operand) {
    return operand instanceof Operand.Value || operand instanceof Operand.Constant;
  }

  private Operand move(Operand operand) {
    return compute(Op.copy(operand).asMove());
  }

  /** An instruction has one immediate, one index and one word from each read pipeline. */
  private boolean clash(Operand x, Operand y) {
    if (x.equals(y) || x.equals(Operand.ZERO) || y.equals(Operand.ZERO)) {
      return false;
    } else if (x instanceof Operand.Read first && y instanceof Operand.Read second) {
      return pipelineOfRead.applyAsInt(first.read()) == pipelineOfRead.applyAsInt(second.read());
    }
    return x.getClass() == y.getClass() && !(x instanceof Operand.Value);
  }
}
