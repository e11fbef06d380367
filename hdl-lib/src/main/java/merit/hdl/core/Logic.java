package merit.hdl.core;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import merit.hdl.bridge.Nets;
import spinal.core.BaseType;

/** Expressions over several signals. */
public final class Logic {
  private Logic() {}

  /** A constant; a negative value is two's complement. */
  public static Sig constant(long value, int width) {
    return Sig.constant(value, width);
  }

  public static Sig mux(Sig condition, Sig ifTrue, Sig ifFalse) {
    int width = Math.max(ifTrue.width(), ifFalse.width());
    return new Sig(
        width,
        Nets.mux(condition.read(), ifTrue.resize(width).read(), ifFalse.resize(width).read()));
  }

  public static Sig min(Sig a, Sig b) {
    return mux(a.below(b), a, b);
  }

  /** Joins signals as Verilog's braces do: the most significant first. */
  public static Sig concat(Sig... highFirst) {
    if (highFirst.length == 1) {
      return highFirst[0];
    }
    BaseType[] nets = new BaseType[highFirst.length];
    int width = 0;
    for (int i = 0; i < nets.length; i++) {
      nets[i] = highFirst[i].read();
      width += highFirst[i].width();
    }
    return new Sig(width, Nets.concat(nets));
  }

  /** The inverse of {@link Sig#split}: the least significant first. */
  public static Sig pack(List<Sig> lowFirst) {
    Optional<Sig> joined = Sig.joined(lowFirst);
    if (joined.isPresent()) {
      return joined.get();
    }
    List<Sig> highFirst = new ArrayList<>(lowFirst);
    Collections.reverse(highFirst);
    return concat(highFirst.toArray(Sig[]::new));
  }

  public static Sig anyOf(List<Sig> terms) {
    return tree(terms, Sig::or);
  }

  public static Sig allOf(List<Sig> terms) {
    return tree(terms, Sig::and);
  }

  /** The terms added up in {@code width} bits, as one expression that synthesis makes a tree of. */
  public static Sig sum(List<Sig> terms, int width) {
    return terms.stream().map(term -> term.resize(width)).reduce(Sig::plus).orElseThrow();
  }

  /** The value times 2^bits, with the bits that this needs. */
  public static Sig shifted(Sig value, int bits) {
    return bits == 0 ? value : concat(value, constant(0, bits));
  }

  public static Sig countOnes(Sig bits) {
    return tree(bits.split(1), (a, b) -> a.resize(Math.max(a.width(), b.width()) + 1).plus(b));
  }

  /** How many of the flags are set before the first clear one. */
  public static Sig countLeading(List<Sig> flags) {
    int width = bitsFor(flags.size());
    Sig count = constant(flags.size(), width);
    for (int i = flags.size() - 1; i >= 0; i--) {
      count = mux(flags.get(i), count, constant(i, width));
    }
    return count;
  }

  /** The number of the lowest set bit, or of the highest bit if none is set. */
  public static Sig lowestSet(Sig bits) {
    return countLeading(each(bits.width() - 1, i -> bits.bit(i).not()));
  }

  /** A word of {@code width} bits in which only bit {@code index} is set. */
  public static Sig oneHot(Sig index, int width) {
    return constant(1, width).shiftLeft(index);
  }

  /** A word of {@code width} bits in which the lowest {@code count} are set. */
  public static Sig lowMask(Sig count, int width) {
    return constant(-1, width).shiftLeft(count).not();
  }

  /** Items 0 to {@code count - 1}, made in order. */
  public static <T> List<T> each(int count, IntFunction<T> item) {
    return IntStream.range(0, count).mapToObj(item).toList();
  }

  /** The width that holds 0 to {@code max}. */
  public static int bitsFor(int max) {
    return Math.max(1, Integer.SIZE - Integer.numberOfLeadingZeros(max));
  }

  public static int log2(int powerOfTwo) {
    return Integer.numberOfTrailingZeros(powerOfTwo);
  }

  private static Sig tree(List<Sig> terms, BinaryOperator<Sig> join) {
    int half = terms.size() / 2;
    return half == 0
        ? terms.get(0)
        : join.apply(
            tree(terms.subList(0, half), join), tree(terms.subList(half, terms.size()), join));
  }
}
