package merit.gpu;

import java.util.OptionalInt;
import merit.ref.kernel.Arithmetic;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Operator;

/** Writes expressions as C ints that hold W-bit values. */
record ExprEmitter(Arithmetic arithmetic, IndexNames indices, ReadEmitter reads, Helpers helpers) {
  String variable(int number) {
    return variable(number, IndexNames.FOLD);
  }

  /** With a fold, a variable is an array. */
  String variable(int number, String subscript) {
    String name = "v_" + kernel().variables().get(number);
    return indices.tiling().fold() == 1 ? name : name + "[" + subscript + "]";
  }

  String emit(Expr expr) {
    OptionalInt constant = arithmetic.fold(expr, kernel().tables());
    if (constant.isPresent()) {
      return SourceText.literal(constant.getAsInt());
    } else if (expr instanceof Expr.Variable e) {
      return variable(e.variable());
    } else if (expr instanceof Expr.IndexValue e) {
      int highest = kernel().extent(e.index()) - 1;
      String value = indices.value(e.index());
      return highest >> (arithmetic.bits() - 1) == 0 ? value : helpers.wrap(value);
    } else if (expr instanceof Expr.Read e) {
      int bits = kernel().reads().get(e.read()).tensor().type().signedBits();
      String value = reads.value(e.read());
      return bits <= arithmetic.bits() ? value : helpers.wrap(value);
    } else if (expr instanceof Expr.Binary e) {
      return binary(e);
    } else if (expr instanceof Expr.ShiftLeft e) {
      return helpers.shiftLeft(emit(e.value()), e.amount());
    } else if (expr instanceof Expr.ShiftRight e) {
      return e.value() instanceof Expr.Binary exact && exact.operator().widens()
          ? widening(exact, e.amount())
          : "(" + emit(e.value()) + " >> " + e.amount() + ")";
    } else if (expr instanceof Expr.Lookup e) {
      return helpers.lookup(kernel().tables().get(e.table()), emit(e.value()), e.shift());
    } else if (expr instanceof Expr.TableEntry e) {
      return helpers.entry(kernel().tables().get(e.table()), emit(e.index()));
    } else if (expr instanceof Expr.Division e) {
      return "((short)(%s) %s %s)"
          .formatted(emit(e.value()), e.isRemainder() ? "%" : "/", e.divisor());
    } else if (expr instanceof Expr.Rescale e) {
      return helpers.rescale(emit(e.value()), emit(e.multiplier()), emit(e.shift()));
    }
    Expr.Select select = (Expr.Select) expr;
    return "(%s ? %s : %s)"
        .formatted(emit(select.condition()), emit(select.whenTrue()), emit(select.whenFalse()));
  }

  private String binary(Expr.Binary e) {
    Operator operator = e.operator();
    if (operator.widens()) {
      return widening(e, 0);
    }
    String form =
        switch (operator) {
          case MIN, MAX -> "%2$s(%1$s, %3$s)";
          case AND, OR, XOR -> "(%s %s %s)";
          default -> "(int)(%s %s %s)";
        };
    return form.formatted(emit(e.left()), operator.symbol(), emit(e.right()));
  }

  private String widening(Expr.Binary e, int shift) {
    return helpers.widening(e.operator(), emit(e.left()), emit(e.right()), shift);
  }

  private Kernel kernel() {
    return indices.tiling().kernel;
  }
}
