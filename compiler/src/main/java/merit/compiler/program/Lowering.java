package merit.compiler.program;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import merit.compiler.form.DenseSum;
import merit.compiler.form.Form;
import merit.compiler.form.StoreTaps;
import merit.ref.contract.Opcode;
import merit.ref.kernel.Arithmetic;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Operator;
import merit.ref.kernel.Statement;
import merit.ref.tensor.ElementType;

/** Turns statements into instructions. A store rides on the instruction that makes its value. */
final class Lowering {
  /** How far the registers are spared, at the cost of cycles. */
  enum Thrift {
    SHARES_MOVES,
    PLAIN,
    SAVES_REGISTERS
  }

  private final Kernel kernel;
  private final StoreTaps taps;
  private final Emitter emitter;
  private final ExprLowering exprs;
  private final Code code;

  private Lowering(Form form, int accBits, IntUnaryOperator pipelineOfRead, Thrift thrift) {
    kernel = form.kernel();
    taps = form.stores();
    emitter = new Emitter(kernel.variables().size(), pipelineOfRead, thrift == Thrift.SHARES_MOVES);
    exprs = new ExprLowering(kernel, new Arithmetic(accBits), emitter);
    code =
        new Code(
            kernel.product().functions().stream().<List<Op>>map(f -> new ArrayList<>()).toList());
  }

  static Code lower(Form form, int accBits, IntUnaryOperator pipelineOfRead, Thrift thrift) {
    Kernel kernel = form.kernel();
    DenseSum dense = form.dense();
    Lowering lowering = new Lowering(form, accBits, pipelineOfRead, thrift);
    List<List<Statement>> functions = kernel.product().functions();
    for (int function = 0; function < functions.size(); function++) {
      lowering.emitter.appendTo(lowering.code.functions().get(function), functions.get(function));
      if (dense != null && function == lowering.code.loops()) {
        lowering.dot(dense);
        continue;
      }
      for (Statement statement : functions.get(function)) {
        lowering.statement(statement, function);
      }
    }
    if (thrift == Thrift.SAVES_REGISTERS) {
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
    int depth = function > code.loops() ? code.loops() - code.depth(function) : 0;
    ElementType type = kernel.stores().get(number).tensor().type();
    if (type == ElementType.INT32) {
      storeInHalves(
          statement.value(),
          new Op.Store(number, depth, Short.MIN_VALUE, Short.MAX_VALUE, false, null),
          function);
      return;
    }
    Clamped clamped = clamped((Statement.Store) statement, type);
    Op.Store store = new Op.Store(number, depth, clamped.low, clamped.high, false, null);
    if (!fuse(store, clamped.value, function)) {
      Op last = exprs.lower(clamped.value, null).storing(store);
      // A lookup gathers its groups of lanes in a register.
      emitter.emit(last.opcode().isLookup() ? last.into(emitter.newTemporary()) : last);
    }
  }

  private void dot(DenseSum sum) {
    Operand first = new Operand.Read(sum.first(), Operand.Part.SHORT);
    Operand second = new Operand.Read(sum.second(), Operand.Part.SHORT);
    emitter.emit(
        Op.of(Opcode.DOT, new Operand.Value(sum.variable()), first, second, 0)
            .into(sum.variable()));
  }

  private void storeInHalves(Expr value, Op.Store store, int function) {
    Operand stored =
        value instanceof Expr.Variable variable && taps.isBatched() && fuse(store, value, function)
            ? new Operand.Value(variable.variable())
            : emitter.compute(exprs.lower(value, null).storing(store));
    emitter.emit(Op.copy(stored).asMove().storing(store.upperHalf()));
  }

  private record Clamped(Expr value, int low, int high) {}

  /** The taps of a store share its limits, so it takes over only those that they all have. */
  private Clamped clamped(Statement.Store own, ElementType type) {
    Function<Statement, Clamped> whole = s -> new Clamped(s.value(), type.min(), type.max());
    Clamped bare = withoutClamps(whole.apply(own));
    boolean allAgree =
        kernel.product().program().stream()
            .filter(
                s ->
                    s instanceof Statement.Store other
                        && taps.groupOf(other.store()) == taps.groupOf(own.store()))
            .map(whole.andThen(this::withoutClamps))
            .allMatch(other -> other.low == bare.low && other.high == bare.high);
    return allAgree ? bare : whole.apply(own);
  }

  /** A store clamps anyway, so it takes over each outer min and max with a constant. */
  private Clamped withoutClamps(Clamped store) {
    if (store.value instanceof Expr.Binary e
        && (e.operator() == Operator.MAX || e.operator() == Operator.MIN)) {
      OptionalInt right = exprs.constant(e.right());
      OptionalInt bound = right.isPresent() ? right : exprs.constant(e.left());
      if (bound.isPresent()) {
        int inside = Math.max(store.low, Math.min(store.high, bound.getAsInt()));
        Expr rest = right.isPresent() ? e.left() : e.right();
        return withoutClamps(
            e.operator() == Operator.MAX
                ? new Clamped(rest, inside, store.high)
                : new Clamped(rest, store.low, inside));
      }
    }
    return store;
  }

  private boolean fuse(Op.Store store, Expr value, int function) {
    return value instanceof Expr.Variable variable
        && code.storeWithLastWrite(
            store, variable.variable(), function, code.functions().get(function).size());
  }

  /** A value that its own function overwrites need not be in the variable's register. */
  private void renameOverwritten(List<Op> ops) {
    Map<Operand, Operand> renamed = new HashMap<>();
    Map<Integer, Integer> lastWrite = new HashMap<>();
    for (int i = 0; i < ops.size(); i++) {
      lastWrite.put(ops.get(i).dest(), i);
    }
    for (int i = 0; i < ops.size(); i++) {
      Op op = ops.get(i).replacing(x -> renamed.getOrDefault(x, x));
      int dest = op.dest();
      renamed.remove(new Operand.Value(dest));
      if (dest != Op.NO_DEST && lastWrite.getOrDefault(dest, i) > i) {
        dest = emitter.newTemporary();
        renamed.put(new Operand.Value(op.dest()), new Operand.Value(dest));
      }
      ops.set(i, op.into(dest));
    }
  }
}
