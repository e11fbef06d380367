package merit.ref.golden;

import static org.objectweb.asm.Type.INT_TYPE;
import static org.objectweb.asm.Type.LONG_TYPE;

import merit.ref.kernel.Arithmetic;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Operator;
import merit.ref.tensor.ElementType;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** Emits the bytecode of expressions. Values are longs, which hold every exact result. */
final class ExprCompiler {
  private static final Type STEPS = Type.getType(Steps.class);

  private final Kernel kernel;
  private final Arithmetic arithmetic;
  private final Frame frame;
  private final AccessCompiler accesses;
  private final GeneratorAdapter code;

  ExprCompiler(
      Kernel kernel,
      Arithmetic arithmetic,
      Frame frame,
      AccessCompiler accesses,
      GeneratorAdapter code) {
    this.kernel = kernel;
    this.arithmetic = arithmetic;
    this.frame = frame;
    this.accesses = accesses;
    this.code = code;
  }

  /** Pushes the int that a store writes. Losses are counted against the given statement. */
  void saturated(Expr expr, ElementType type, int statement) {
    wrapped(expr, statement);
    code.push(type.min());
    code.push(type.max());
    counted("int saturate(long, int, int, long[], int)", statement, Warning.Kind.SATURATED);
  }

  /** Pushes the W-bit value. */
  void wrapped(Expr expr, int statement) {
    exact(expr, statement);
    if (exactBits(expr) > arithmetic.bits()) {
      wrap(arithmetic.bits(), statement, Warning.Kind.WRAPPED);
    }
  }

  private void exact(Expr expr, int statement) {
    if (expr instanceof Expr.Constant e) {
      code.push(e.value());
    } else if (expr instanceof Expr.Variable e) {
      code.loadLocal(frame.variable(e.variable()));
    } else if (expr instanceof Expr.IndexValue e) {
      code.loadLocal(frame.index(e.index()));
      code.cast(INT_TYPE, LONG_TYPE);
    } else if (expr instanceof Expr.Read e) {
      accesses.read(e.read());
      code.cast(INT_TYPE, LONG_TYPE);
    } else if (expr instanceof Expr.Binary e) {
      operand(e.operator(), e.left(), statement);
      operand(e.operator(), e.right(), statement);
      apply(e.operator());
    } else if (expr instanceof Expr.ShiftLeft e) {
      wrapped(e.value(), statement);
      code.push(e.amount());
      code.math(GeneratorAdapter.SHL, LONG_TYPE);
    } else if (expr instanceof Expr.ShiftRight e) {
      if (e.value() instanceof Expr.Binary) {
        exact(e.value(), statement);
      } else {
        wrapped(e.value(), statement);
      }
      code.push(e.amount());
      code.math(GeneratorAdapter.SHR, LONG_TYPE);
    } else if (expr instanceof Expr.Lookup e) {
      wrapped(e.value(), statement);
      code.loadArg(Frame.TABLES_ARGUMENT);
      code.push(e.table());
      code.push(e.shift());
      code.invokeStatic(STEPS, Method.getMethod("long lookup(long, java.util.List, int, int)"));
    } else if (expr instanceof Expr.TableEntry e) {
      wrapped(e.index(), statement);
      code.loadArg(Frame.TABLES_ARGUMENT);
      code.push(e.table());
      code.invokeStatic(STEPS, Method.getMethod("long entry(long, java.util.List, int)"));
    } else if (expr instanceof Expr.Division e) {
      factor(e.value(), statement);
      code.push((long) e.divisor());
      code.math(e.isRemainder() ? GeneratorAdapter.REM : GeneratorAdapter.DIV, LONG_TYPE);
    } else if (expr instanceof Expr.Rescale e) {
      wrapped(e.value(), statement);
      factor(e.multiplier(), statement);
      wrapped(e.shift(), statement);
      code.invokeStatic(STEPS, Method.getMethod("long rescale(long, long, long)"));
    } else {
      Expr.Select select = (Expr.Select) expr;
      wrapped(select.condition(), statement);
      code.push(0L);
      choose(
          GeneratorAdapter.NE,
          () -> wrapped(select.whenTrue(), statement),
          () -> wrapped(select.whenFalse(), statement));
    }
  }

  /** Enough bits for what {@link #exact} pushes, so that checks that cannot fail are left out. */
  private int exactBits(Expr expr) {
    if (expr instanceof Expr.Read e) {
      return kernel.reads().get(e.read()).tensor().type().signedBits();
    } else if (expr instanceof Expr.Lookup
        || expr instanceof Expr.TableEntry
        || expr instanceof Expr.Division) {
      return Short.SIZE;
    } else if (expr instanceof Expr.Variable || expr instanceof Expr.Select) {
      return arithmetic.bits();
    } else if (expr instanceof Expr.Binary e) {
      return e.operator() == Operator.MUL
          ? Integer.SIZE
          : arithmetic.bits() + (e.operator().widens() ? 1 : 0);
    } else if (expr instanceof Expr.ShiftRight e) {
      return (e.value() instanceof Expr.Binary ? exactBits(e.value()) : arithmetic.bits())
          - e.amount();
    }
    return Long.SIZE;
  }

  private void operand(Operator operator, Expr operand, int statement) {
    if (operator == Operator.MUL) {
      factor(operand, statement);
    } else {
      wrapped(operand, statement);
    }
  }

  /** Pushes the low 16 bits, which are all that is multiplied or divided. */
  private void factor(Expr operand, int statement) {
    wrapped(operand, statement);
    if (Math.min(exactBits(operand), arithmetic.bits()) > Short.SIZE) {
      wrap(Short.SIZE, statement, Warning.Kind.TRUNCATED);
    }
  }

  private void apply(Operator operator) {
    switch (operator) {
      case ADD -> code.math(GeneratorAdapter.ADD, LONG_TYPE);
      case SUB -> code.math(GeneratorAdapter.SUB, LONG_TYPE);
      case MUL -> code.math(GeneratorAdapter.MUL, LONG_TYPE);
      case AND -> code.math(GeneratorAdapter.AND, LONG_TYPE);
      case OR -> code.math(GeneratorAdapter.OR, LONG_TYPE);
      case XOR -> code.math(GeneratorAdapter.XOR, LONG_TYPE);
      case ABS_DIFF -> code.invokeStatic(STEPS, Method.getMethod("long absDiff(long, long)"));
      case MIN -> code.invokeStatic(STEPS, Method.getMethod("long min(long, long)"));
      case MAX -> code.invokeStatic(STEPS, Method.getMethod("long max(long, long)"));
      case EQ -> compare(GeneratorAdapter.EQ);
      case NE -> compare(GeneratorAdapter.NE);
      case LT -> compare(GeneratorAdapter.LT);
      case LE -> compare(GeneratorAdapter.LE);
      case GT -> compare(GeneratorAdapter.GT);
      case GE -> compare(GeneratorAdapter.GE);
    }
  }

  private void compare(int comparison) {
    choose(comparison, () -> code.push(1L), () -> code.push(0L));
  }

  /** Compares the two longs on the stack, and runs the code of one branch. */
  private void choose(int comparison, Runnable whenTrue, Runnable whenFalse) {
    Label taken = code.newLabel();
    Label done = code.newLabel();
    code.ifCmp(LONG_TYPE, comparison, taken);
    whenFalse.run();
    code.goTo(done);
    code.mark(taken);
    whenTrue.run();
    code.mark(done);
  }

  private void wrap(int bits, int statement, Warning.Kind kind) {
    code.push(bits);
    counted("long wrap(long, int, long[], int)", statement, kind);
  }

  private void counted(String method, int statement, Warning.Kind kind) {
    code.loadArg(Frame.LOSSES_ARGUMENT);
    code.push(Steps.counter(statement, kind));
    code.invokeStatic(STEPS, Method.getMethod(method));
  }
}
