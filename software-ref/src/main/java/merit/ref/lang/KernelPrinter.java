package merit.ref.lang;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.IntStream;
import merit.ref.kernel.Access;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Operator;
import merit.ref.kernel.Padding;
import merit.ref.kernel.RangedInnerProduct;
import merit.ref.kernel.Statement;
import merit.ref.kernel.TensorDecl;
import merit.ref.tensor.ElementType;

/** Writes a kernel, or a part of it, as source text that parses back to the same thing. */
public final class KernelPrinter {
  private final Kernel kernel;

  public KernelPrinter(Kernel kernel) {
    this.kernel = kernel;
  }

  /** The whole source, with each param replaced by its value. */
  public static String print(Kernel kernel) {
    StringBuilder out = new StringBuilder();
    kernel.inputs().forEach(input -> out.append("input  " + declaration(input) + "\n"));
    kernel.outputs().forEach(output -> out.append("output " + declaration(output) + "\n"));
    kernel.tables().forEach(t -> out.append("table  " + t.name() + " = " + t.entries() + "\n"));
    return out + "\n" + new KernelPrinter(kernel).nest();
  }

  /** The {@code parallel} block. */
  public String nest() {
    return block("parallel", 0, kernel.parallelCount());
  }

  public String statement(Statement statement) {
    if (statement instanceof Statement.Store store) {
      return access(kernel.stores().get(store.store())) + " = " + expression(store.value());
    }
    Expr target = new Expr.Variable(((Statement.Assign) statement).variable());
    if (statement.value() instanceof Expr.Binary update
        && update.left().equals(target)
        && (update.operator() == Operator.ADD || update.operator() == Operator.SUB)) {
      return "%s %s= %s"
          .formatted(expression(target), update.operator().symbol(), expression(update.right()));
    }
    return expression(target) + " = " + expression(statement.value());
  }

  /** For example {@code I[c, 4*y + ky - 5]}. */
  public String access(Access access) {
    return IntStream.range(0, access.tensor().rank())
        .mapToObj(axis -> subscript(access, axis))
        .collect(joining(", ", access.tensor().name() + "[", "]"));
  }

  public String expression(Expr expr) {
    if (expr instanceof Expr.Constant e) {
      return Long.toString(e.value());
    } else if (expr instanceof Expr.Variable e) {
      return kernel.variables().get(e.variable());
    } else if (expr instanceof Expr.IndexValue e) {
      return kernel.indices().get(e.index()).name();
    } else if (expr instanceof Expr.Read e) {
      return access(kernel.reads().get(e.read()));
    } else if (expr instanceof Expr.Binary e) {
      return binary(e);
    } else if (expr instanceof Expr.ShiftLeft e) {
      return operand(e.value(), Precedence.OPERAND) + " << " + e.amount();
    } else if (expr instanceof Expr.ShiftRight e) {
      return operand(e.value(), Precedence.OPERAND) + " >> " + e.amount();
    } else if (expr instanceof Expr.Lookup e) {
      return "lookup(%s, %s, %s)"
          .formatted(kernel.tables().get(e.table()).name(), expression(e.value()), e.shift());
    } else if (expr instanceof Expr.TableEntry e) {
      return kernel.tables().get(e.table()).name() + "[" + expression(e.index()) + "]";
    } else if (expr instanceof Expr.Division e) {
      return dividend(e.value()) + (e.isRemainder() ? " % " : " / ") + e.divisor();
    } else if (expr instanceof Expr.Rescale e) {
      return e.operands().stream().map(this::expression).collect(joining(", ", "rescale(", ")"));
    }
    Expr.Select select = (Expr.Select) expr;
    return "%s ? %s : %s"
        .formatted(
            operand(select.condition(), Precedence.LOOSEST_BINARY),
            operand(select.whenTrue(), Precedence.LOOSEST_BINARY),
            expression(select.whenFalse()));
  }

  /** Bare constants would be divided exactly, and not in their low 16 bits. */
  private String dividend(Expr value) {
    boolean isBare = value.subtrees().allMatch(KernelPrinter::mayBeInConstant);
    return operand(isBare ? new Expr.ShiftLeft(value, 0) : value, Precedence.of("/"));
  }

  private static boolean mayBeInConstant(Expr expr) {
    return expr instanceof Expr.Constant
        || (expr instanceof Expr.Binary e && "+-*".contains(e.operator().symbol()));
  }

  private String binary(Expr.Binary e) {
    String symbol = e.operator().symbol();
    if (e.operator() == Operator.MIN || e.operator() == Operator.MAX) {
      return symbol + "(" + expression(e.left()) + ", " + expression(e.right()) + ")";
    } else if (e.operator() == Operator.ABS_DIFF) {
      boolean plain =
          e.right().equals(new Expr.Constant(0))
              && !(e.left() instanceof Expr.Binary left && left.operator() == Operator.SUB);
      Expr argument = plain ? e.left() : new Expr.Binary(Operator.SUB, e.left(), e.right());
      return "abs(" + expression(argument) + ")";
    }
    int precedence = Precedence.of(symbol);
    return operand(e.left(), precedence) + " " + symbol + " " + operand(e.right(), precedence + 1);
  }

  private String operand(Expr expr, int loosestAllowed) {
    return precedence(expr) < loosestAllowed ? "(" + expression(expr) + ")" : expression(expr);
  }

  private static int precedence(Expr expr) {
    if (expr instanceof Expr.Binary e && Precedence.of(e.operator().symbol()) >= 0) {
      return Precedence.of(e.operator().symbol());
    } else if (expr instanceof Expr.ShiftLeft || expr instanceof Expr.ShiftRight) {
      return Precedence.of("<<");
    } else if (expr instanceof Expr.Division) {
      return Precedence.of("/");
    }
    return expr instanceof Expr.Select ? Precedence.CONDITIONAL : Precedence.OPERAND;
  }

  private String subscript(Access access, int axis) {
    StringBuilder sum = new StringBuilder();
    for (int index = 0; index < kernel.indices().size(); index++) {
      if (access.transform().axis(index) == axis) {
        int stride = access.transform().stride(index);
        String factor = Math.abs(stride) == 1 ? "" : Math.abs(stride) + "*";
        sum.append(sign(sum, stride)).append(factor).append(kernel.indices().get(index).name());
      }
    }
    int offset = access.transform().offset(axis);
    if (offset != 0 || sum.isEmpty()) {
      sum.append(sign(sum, offset)).append(Math.abs(offset));
    }
    return sum.toString();
  }

  private static String sign(CharSequence earlierTerms, int value) {
    if (earlierTerms.isEmpty()) {
      return value < 0 ? "-" : "";
    }
    return value < 0 ? " - " : " + ";
  }

  /** The block of the indices from {@code first} up to {@code end}, with all that it holds. */
  private String block(String keyword, int first, int end) {
    RangedInnerProduct product = kernel.product();
    int loop = end - kernel.parallelCount();
    String inside;
    if (loop == product.loops()) {
      inside = lines(product.body());
    } else {
      int merged = 1;
      while (loop + merged < product.loops()
          && product.before().get(loop + merged).isEmpty()
          && product.after().get(loop + merged).isEmpty()) {
        merged++;
      }
      inside =
          lines(product.before().get(loop))
              + block("for", end, end + merged)
              + lines(product.after().get(loop));
    }
    return kernel.indices().subList(first, end).stream()
        .map(index -> index.name() + " < " + index.extent())
        .collect(joining(", ", keyword + " ", " {\n" + inside.indent(2) + "}\n"));
  }

  private String lines(List<Statement> statements) {
    return statements.stream().map(s -> statement(s) + "\n").collect(joining());
  }

  /** All that follows the keyword. */
  public static String declaration(TensorDecl tensor) {
    String type = tensor.type() == ElementType.INT16 ? "" : " " + tensor.type();
    return tensor.name() + tensor.shape() + type + padding(tensor);
  }

  /** The end of a declaration. */
  public static String padding(TensorDecl tensor) {
    if (tensor.padding() instanceof Padding.Constant pad) {
      return " pad " + pad.value();
    }
    return tensor.padding() instanceof Padding.Edge ? " pad edge" : "";
  }
}
