package merit.compiler.program;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import merit.ref.contract.Isa;
import merit.ref.contract.Opcode;
import merit.ref.kernel.Arithmetic;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Limits;
import merit.ref.kernel.Operator;
import merit.ref.tensor.ElementType;
import org.jspecify.annotations.Nullable;

/**
 * Covers an expression with instructions of the form {@code a + ((b op c) >> s)}. Results that have
 * just been computed go to operand a where they can, because only a has no latency.
 */
final class ExprLowering {
  private record Addend(Expr value, boolean negative) {}

  private final Kernel kernel;
  private final Arithmetic arithmetic;
  private final Emitter emitter;

  ExprLowering(Kernel kernel, Arithmetic arithmetic, Emitter emitter) {
    this.kernel = kernel;
    this.arithmetic = arithmetic;
    this.emitter = emitter;
  }

  /** Emits all but the last instruction, and returns that one. {@code target} will be assigned. */
  Op lower(Expr expr, @Nullable Expr target) {
    if (isLeaf(expr)) {
      return Op.copy(operand(expr));
    } else if (expr instanceof Expr.Read e) {
      Operand low = emitter.compute(Op.copy(new Operand.Read(e.read(), Operand.Part.LOW)).asMove());
      Operand high = new Operand.Read(e.read(), Operand.Part.HIGH);
      return Op.of(Opcode.SHL, low, high, Operand.ZERO, arithmetic.bits() - Isa.HALF_BITS).asMove();
    } else if (expr instanceof Expr.Select e) {
      List<Operand> parts = operands(e.whenTrue(), e.whenFalse(), e.condition());
      return Op.of(Opcode.SELECT, parts.get(2), parts.get(0), parts.get(1), 0);
    } else if (expr instanceof Expr.Lookup e) {
      return lookup(e.table(), e.value(), e.shift());
    } else if (expr instanceof Expr.TableEntry e) {
      return lookup(e.table(), e.index(), 0);
    } else if (expr instanceof Expr.Binary e && !e.operator().widens()) {
      return logical(e, target);
    }
    return sum(expr, target);
  }

  private Op lookup(int table, Expr x, int shift) {
    return Op.of(
        table == 0 ? Opcode.LOOKUP0 : Opcode.LOOKUP1,
        Operand.ZERO,
        operand(x),
        Operand.ZERO,
        shift);
  }

  OptionalInt constant(Expr expr) {
    return arithmetic.fold(expr, kernel.tables());
  }

  private boolean isLeaf(Expr expr) {
    return (expr.operands().isEmpty() && !takesTwoHalves(expr)) || constant(expr).isPresent();
  }

  private boolean takesTwoHalves(Expr expr) {
    return expr instanceof Expr.Read e
        && arithmetic.bits() > Isa.HALF_BITS
        && kernel.reads().get(e.read()).tensor().type() == ElementType.INT32;
  }

  /** An operand of which only the low half counts. */
  private Operand factor(Expr expr) {
    return expr instanceof Expr.Read e
        ? new Operand.Read(e.read(), Operand.Part.SHORT)
        : operand(expr);
  }

  private Operand operand(Expr expr) {
    if (expr instanceof Expr.Variable e) {
      return new Operand.Value(e.variable());
    } else if (expr instanceof Expr.IndexValue e) {
      return new Operand.Index(e.index());
    } else if (expr instanceof Expr.Read && !takesTwoHalves(expr)) {
      return factor(expr);
    }
    OptionalInt value = constant(expr);
    return value.isPresent()
        ? new Operand.Constant(value.getAsInt())
        : emitter.compute(lower(expr, null));
  }

  /** Evaluates the largest first, which usually needs the fewest temporaries. */
  private List<Operand> operands(Expr... exprs) {
    return operands(this::operand, exprs);
  }

  private List<Operand> operands(Function<Expr, Operand> evaluate, Expr... exprs) {
    Operand[] operands = new Operand[exprs.length];
    IntStream.range(0, exprs.length)
        .boxed()
        .sorted(Comparator.comparingInt(i -> -exprs[i].size()))
        .forEachOrdered(i -> operands[i] = evaluate.apply(exprs[i]));
    return List.of(operands);
  }

  /** The constant of {@code x & K}, if it lies in the low half and is not negative there. */
  private OptionalInt shortMask(Expr expr) {
    return expr instanceof Expr.Binary e && e.operator() == Operator.AND
        ? IntStream.concat(constant(e.left()).stream(), constant(e.right()).stream())
            .filter(mask -> mask >= 0 && mask <= Short.MAX_VALUE)
            .findFirst()
        : OptionalInt.empty();
  }

  private Op logical(Expr.Binary e, @Nullable Expr target) {
    Optional<Expr> wide = e.operands().stream().filter(this::takesTwoHalves).findFirst();
    if (wide.isPresent() && shortMask(e).isPresent()) {
      Operand mask = new Operand.Constant(shortMask(e).getAsInt());
      return Op.of(Opcode.AND, mask, factor(wide.get()), Operand.ZERO, 0);
    }
    boolean swap = goesSecond(e.left(), e.right(), target);
    Expr first = swap ? e.right() : e.left();
    Expr second = swap ? e.left() : e.right();
    int relations =
        switch (e.operator()) {
          case EQ -> Opcode.EQUAL;
          case NE -> Opcode.LESS | Opcode.GREATER;
          case LT -> Opcode.LESS;
          case LE -> Opcode.LESS | Opcode.EQUAL;
          case GT -> Opcode.GREATER;
          case GE -> Opcode.GREATER | Opcode.EQUAL;
          default -> 0;
        };
    Opcode opcode = relations == 0 ? Opcode.valueOf(e.operator().name()) : Opcode.COMPARE;
    // What meets a is (b + c) >> s, but a comparison has its relations in s.
    int shift = relations == 0 && second instanceof Expr.ShiftRight s && isPair(s) ? s.amount() : 0;
    Expr inner = shift > 0 ? unshifted(second) : second;
    List<Operand> parts =
        inner instanceof Expr.Binary sum
                && sum.operator() == Operator.ADD
                && (shift > 0 || isPair(sum))
            ? operands(first, sum.left(), sum.right())
            : operands(first, inner, new Expr.Constant(0));
    return Op.of(
        opcode,
        parts.get(0),
        parts.get(1),
        parts.get(2),
        (swap ? Opcode.mirrored(relations) : relations) + shift);
  }

  private boolean goesSecond(Expr one, Expr other, @Nullable Expr target) {
    if (isLeaf(one) && isLeaf(other) && one instanceof Expr.Read && other instanceof Expr.Read) {
      return emitter.gainOfMoving(operand(other)) > emitter.gainOfMoving(operand(one));
    } else if (isPair(one) != isPair(other)) {
      return lateness(isPair(one) ? other : one, target) > 0 ? isPair(one) : isPair(other);
    }
    return lateness(other, target) > lateness(one, target);
  }

  /** Whether it is (b + c) >> s of operands that need no instruction. */
  private boolean isPair(Expr expr) {
    Expr inner = unshifted(expr);
    if (isLeaf(expr)) {
      return false;
    }
    return (inner instanceof Expr.Binary e && e.operator() == Operator.ADD)
        ? isLeaf(e.left()) && isLeaf(e.right()) && !clash(e.left(), e.right())
        : isLeaf(inner) && !inner.widens();
  }

  private boolean clash(Expr leaf, Expr other) {
    return isLeaf(leaf) && isLeaf(other) && emitter.clash(operand(leaf), operand(other));
  }

  /** How much an expression gains from being operand a. */
  private int lateness(Expr expr, @Nullable Expr target) {
    if (!isLeaf(expr)) {
      return 4;
    } else if (expr instanceof Expr.Variable) {
      return expr.equals(target) ? 3 : 2;
    }
    return constant(expr).isPresent() ? 1 : 0;
  }

  /** Wrapping sums may be regrouped, so a sum becomes one chain through operand a. */
  private Op sum(Expr expr, @Nullable Expr target) {
    List<Addend> addends = new ArrayList<>();
    int constant = arithmetic.wrap(flatten(expr, false, addends));
    if (constant != 0) {
      addends.add(new Addend(new Expr.Constant(constant), false));
    }
    // What waits for nothing comes first, and so fills the wait for the rest.
    addends.sort(
        Comparator.comparing((Addend addend) -> !isAtHand(addend))
            .thenComparingInt(addend -> -addend.value().size()));
    Optional<Addend> seed =
        addends.stream()
            .filter(x -> !x.negative() && !isTerm(x) && lateness(x.value(), target) > 0)
            .max(Comparator.comparingInt(x -> lateness(x.value(), target)));
    seed.ifPresent(addends::remove);
    Operand total = seed.map(x -> operand(x.value())).orElse(Operand.ZERO);

    Op last = Op.copy(total);
    for (boolean first = true; !addends.isEmpty(); first = false) {
      total = first ? total : emitter.compute(last);
      Addend next = addends.remove(0);
      last = isTerm(next) ? term(total, next) : pair(total, next, addends);
    }
    return last;
  }

  /** Whether one instruction adds it, with no register as b or c. */
  private boolean isAtHand(Addend addend) {
    List<Expr> parts =
        isTerm(addend) ? unshifted(addend.value()).operands() : List.of(addend.value());
    return parts.stream().allMatch(part -> isLeaf(part) && !(part instanceof Expr.Variable))
        && !(addend.value() instanceof Expr.Rescale);
  }

  /** Collects the addends that are not constant, and returns the sum of those that are. */
  private long flatten(Expr expr, boolean negative, List<Addend> addends) {
    OptionalInt value = constant(expr);
    if (value.isPresent()) {
      return negative ? -(long) value.getAsInt() : value.getAsInt();
    } else if (expr instanceof Expr.ShiftLeft e && e.amount() >= arithmetic.bits()) {
      return 0;
    } else if (expr instanceof Expr.ShiftLeft e && e.amount() == 0) {
      return flatten(e.value(), negative, addends);
    } else if (expr instanceof Expr.Binary e
        && (e.operator() == Operator.ADD || e.operator() == Operator.SUB)) {
      return flatten(e.left(), negative, addends)
          + flatten(e.right(), negative ^ (e.operator() == Operator.SUB), addends);
    }
    addends.add(new Addend(expr, negative));
    return 0;
  }

  /** Whether one instruction can compute the addend and add it too. */
  private static boolean isTerm(Addend addend) {
    Expr inner = unshifted(addend.value());
    if (addend.negative()) {
      return inner instanceof Expr.Binary e && e.operator() == Operator.MUL;
    }
    return addend.value() instanceof Expr.ShiftRight
        || addend.value() instanceof Expr.ShiftLeft
        || addend.value() instanceof Expr.Rescale
        || (inner instanceof Expr.Binary e && e.operator().widens());
  }

  private static Expr unshifted(Expr expr) {
    return expr instanceof Expr.ShiftRight e ? e.value() : expr;
  }

  private Op term(Operand total, Addend addend) {
    if (addend.value() instanceof Expr.ShiftLeft e) {
      return Op.of(
          Opcode.SHL, total, operand(e.value()), Operand.ZERO, arithmetic.bits() - e.amount());
    } else if (addend.value() instanceof Expr.Rescale e) {
      return rescale(total, e);
    }
    int shift = addend.value() instanceof Expr.ShiftRight e ? e.amount() : 0;
    Expr inner = unshifted(addend.value());
    if (inner instanceof Expr.Binary e && e.operator().widens()) {
      Opcode opcode =
          switch (e.operator()) {
            case ADD -> Opcode.ADD;
            case SUB -> Opcode.SUB;
            case MUL -> addend.negative() ? Opcode.MSUB : Opcode.MAC;
            default -> Opcode.NORM;
          };
      List<Operand> parts =
          operands(
              e.operator() == Operator.MUL ? this::factor : this::operand, e.left(), e.right());
      return Op.of(opcode, total, parts.get(0), parts.get(1), shift);
    }
    return Op.of(Opcode.ADD, total, operand(inner), Operand.ZERO, shift);
  }

  private Op rescale(Operand total, Expr.Rescale e) {
    Op op = Op.of(Opcode.RESCALE, total, operand(e.value()), factor(e.multiplier()), 0);
    OptionalInt shift = constant(e.shift());
    if (shift.isPresent()) {
      return Op.of(
          op.opcode(),
          op.a(),
          op.b(),
          op.c(),
          Math.max(0, Math.min(Limits.RESCALE_SHIFT, shift.getAsInt())));
    }
    Operand amount = operand(e.shift());
    if (shortMask(e.shift()).isPresent()) {
      return op.shiftedBy(amount);
    }
    Op atLeastZero =
        amount instanceof Operand.Value
            ? Op.of(Opcode.MAX, amount, Operand.ZERO, Operand.ZERO, 0)
            : Op.of(Opcode.MAX, Operand.ZERO, amount, Operand.ZERO, 0);
    return op.shiftedBy(emitter.compute(atLeastZero.asMove()));
  }

  /** Adds a plain addend, together with a second one from {@code rest} if the signs allow. */
  private Op pair(Operand total, Addend addend, List<Addend> rest) {
    Addend partner =
        rest.stream()
            .filter(x -> isLeaf(x.value()) && !(x.negative() && addend.negative()))
            .filter(x -> !clash(x.value(), addend.value()))
            .findFirst()
            .orElse(new Addend(new Expr.Constant(0), false));
    rest.remove(partner);
    Addend plus = addend.negative() ? partner : addend;
    Addend other = addend.negative() ? addend : partner;
    List<Operand> parts = operands(plus.value(), other.value());
    return Op.of(other.negative() ? Opcode.SUB : Opcode.ADD, total, parts.get(0), parts.get(1), 0);
  }
}
