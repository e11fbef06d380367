package merit.compiler.program;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import merit.ref.kernel.Arithmetic;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Operator;
import merit.ref.kernel.Statement;

/** Turns statements into instructions. A store rides on the instruction that makes its value. */
final class Lowering {
  private final Emitter emitter;
  private final ExprLowering exprs;
  private final Code code;

  private Lowering(Kernel kernel, int accBits, IntUnaryOperator pipelineOfRead) {
    emitter = new Emitter(kernel.variables().size(), pipelineOfRead);
    exprs = new ExprLowering(kernel, new Arithmetic(accBits), emitter);
    code =
        new Code(
            kernel.product().functions().stream().<List<Op>>map(f -> new ArrayList<>()).toList());
  }

  static Code lower(Kernel kernel, int accBits, IntUnaryOperator pipelineOfRead, boolean thrifty) {
    Lowering lowering = new Lowering(kernel, accBits, pipelineOfRead);
    List<List<Statement>> functions = kernel.product().functions();
    for (int function = 0; function < functions.size(); function++) {
      lowering.emitter.appendTo(lowering.code.functions().get(function));
      for (Statement statement : functions.get(function)) {
        lowering.statement(statement, function);
      }
    }
    if (thrifty) {
      for (List<Op> function : lowering.code.functions()) {
        RegisterSaving.reorder(function, kernel.variables().size(), lowering.emitter);
      }
    }
    lowering.code.functions().forEach(lowering::renameOverwritten);
    return lowering.code;
  }

  private void statement(Statement statement, int function) {
    if (statement instanceof Statement.Assign assign) {
      emitter.emit(
          exprs
              .lower(assign.value(), new Expr.Variable(assign.variable()))
              .into(assign.variable()));
      return;
    }
    int number = ((Statement.Store) statement).store();
    Expr value = withoutRelu(statement.value());
    boolean relu = !value.equals(statement.value());
    int depth = function > code.loops() ? code.loops() - code.depth(function) : 0;
    Op.Store store = new Op.Store(number, depth, relu);
    if (!(value instanceof Expr.Variable v && fuse(store, v.variable(), function))) {
      Op last = exprs.lower(value, null).with(store);
      // A lookup gathers its groups of lanes in a register.
      emitter.emit(last.opcode().isLookup() ? last.into(emitter.newTemporary()) : last);
    }
  }

  private Expr withoutRelu(Expr expr) {
    if (expr instanceof Expr.Binary e && e.operator() == Operator.MAX) {
      return exprs.isZero(e.right()) ? e.left() : exprs.isZero(e.left()) ? e.right() : expr;
    }
    return expr;
  }

  /** The body and all functions after it run at the point at which a later one does. */
  private boolean fuse(Op.Store store, int variable, int function) {
    for (int f = function; f >= Math.min(function, code.loops()); f--) {
      List<Op> ops = code.functions().get(f);
      for (int i = ops.size() - 1; i >= 0; i--) {
        if (ops.get(i).dest() == variable) {
          boolean free = ops.get(i).store() == null;
          if (free) {
            ops.set(i, ops.get(i).with(store));
          }
          return free;
        }
      }
    }
    return false;
  }

  /** A value that its own function overwrites need not be in the variable's register. */
  private void renameOverwritten(List<Op> ops) {
    Map<Operand, Operand> renamed = new HashMap<>();
    Map<Integer, Integer> lastWrite = new HashMap<>();
    for (int i = 0; i < ops.size(); i++) {
      lastWrite.put(ops.get(i).dest(), i);
    }
    for (int i = 0; i < ops.size(); i++) {
      Op op = ops.get(i);
      List<Operand> in = op.operands().stream().map(x -> renamed.getOrDefault(x, x)).toList();
      int dest = op.dest();
      renamed.remove(new Operand.Value(dest));
      if (dest != Op.NO_DEST && lastWrite.getOrDefault(dest, i) > i) {
        dest = emitter.newTemporary();
        renamed.put(new Operand.Value(op.dest()), new Operand.Value(dest));
      }
      ops.set(i, op.with(in.get(0), in.get(1), in.get(2)).into(dest));
    }
  }
}
