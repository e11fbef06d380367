package merit.compiler.form;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Operator;
import merit.ref.kernel.Statement;
import merit.ref.kernel.TensorDecl;
import org.jspecify.annotations.Nullable;

/**
 * Finds the forms in which a kernel's innermost sum can run on the dense lanes, or why none can.
 */
public final class DenseSums {
  /** A kernel with its loops arranged for a sum. */
  record Found(Kernel kernel, DenseSum sum) {}

  private final Kernel kernel;
  private final BuildConfig build;
  private final List<Found> found = new ArrayList<>();
  private final String obstacle;

  public DenseSums(Kernel kernel, BuildConfig build) {
    this.kernel = kernel;
    this.build = build;
    obstacle = search();
  }

  List<Found> found() {
    return found;
  }

  /** Why no form was found, as the end of a sentence; empty if one was. */
  public String obstacle() {
    return obstacle;
  }

  private String search() {
    List<Statement> body = kernel.product().body();
    if (kernel.product().loops() == 0) {
      return "the kernel has no for loop";
    } else if (body.size() != 1
        || !(body.get(0) instanceof Statement.Assign assign)
        || !(addedTo(assign) instanceof Expr.Binary product)
        || product.operator() != Operator.MUL
        || !(product.left() instanceof Expr.Read left)
        || !(product.right() instanceof Expr.Read right)) {
      return "the innermost loop is not just acc += A[...] * B[...]";
    } else {
      return search(assign.variable(), left.read(), right.read());
    }
  }

  private String search(int variable, int left, int right) {
    for (int read : List.of(left, right)) {
      TensorDecl tensor = kernel.reads().get(read).tensor();
      if (tensor.type().bytes() > 1) {
        return "'" + tensor.name() + "' is " + tensor.type() + ", not int8 or uint8";
      } else if (left == right || uses(read) > 1) {
        return "the same read of '" + tensor.name() + "' is used twice";
      }
    }
    if (!build.isDense()) {
      return "this build has none; " + Feature.TERMS.setting(8) + " or --preset edge256 adds them";
    }
    for (int loop : SumLoops.of(kernel)) {
      if (isContiguous(left, loop) && isContiguous(right, loop)) {
        add(loop, new DenseSum(variable, left, right, DenseSum.BY_ROW));
      } else if (isContiguous(right, loop)) {
        addByColumn(loop, variable, left, right);
      } else if (isContiguous(left, loop)) {
        addByColumn(loop, variable, right, left);
      }
    }
    return found.isEmpty()
        ? "no for index of the sum steps through neighbouring elements of both '%s' and '%s'"
            .formatted(
                kernel.reads().get(left).tensor().name(), kernel.reads().get(right).tensor().name())
        : "";
  }

  private void addByColumn(int loop, int variable, int first, int second) {
    for (int index = 0; index < kernel.parallelCount() && build.takesColumns(); index++) {
      if (isContiguous(first, index) && kernel.reads().get(second).flatStride(index) == 0) {
        add(loop, new DenseSum(variable, first, second, index));
      }
    }
  }

  /** A longer loop wastes less of its last point, but leaves the lanes fewer shapes. */
  private void add(int loop, DenseSum sum) {
    Optional<Kernel> arranged = Optional.of(SumLoops.withInnermost(kernel, loop, sum.second()));
    while (arranged.isPresent()) {
      Kernel next = arranged.get();
      found.add(new Found(next, sum));
      boolean isRagged = next.extent(next.indices().size() - 1) % build.terms() != 0;
      arranged = isRagged ? SumLoops.mergeInnermost(next) : Optional.empty();
    }
  }

  private boolean isContiguous(int read, int index) {
    return kernel.extent(index) > 1 && kernel.reads().get(read).flatStride(index) == 1;
  }

  private long uses(int read) {
    return kernel.product().program().stream()
        .flatMap(statement -> statement.value().subtrees())
        .filter(new Expr.Read(read)::equals)
        .count();
  }

  /** The e of {@code v = v + e}, if the statement has that form. */
  private static @Nullable Expr addedTo(Statement.Assign assign) {
    Expr variable = new Expr.Variable(assign.variable());
    if (!(assign.value() instanceof Expr.Binary sum) || sum.operator() != Operator.ADD) {
      return null;
    }
    Expr added =
        sum.left().equals(variable)
            ? sum.right()
            : sum.right().equals(variable) ? sum.left() : null;
    return added instanceof Expr.ShiftRight shift && shift.amount() == 0 ? shift.value() : added;
  }
}
