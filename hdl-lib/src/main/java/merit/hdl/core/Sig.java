package merit.hdl.core;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import merit.hdl.bridge.Nets;
import org.jspecify.annotations.Nullable;
import spinal.core.BaseType;

/**
 * A vector of bits: a port, wire, register, constant or expression. Values are unsigned unless a
 * method says otherwise. Two operands are zero-extended to the wider one, and results wrap to it.
 */
public final class Sig {
  private final int width;
  private @Nullable BaseType net;

  // Constants and slices are emitted afresh at each use, which saves a nameless wire for each.
  private @Nullable BigInteger constant;
  private @Nullable Sig whole;
  private int offset;

  Sig(int width) {
    if (width < 1) {
      throw new IllegalArgumentException("a signal needs at least one bit, not " + width);
    }
    this.width = width;
  }

  Sig(int width, BaseType net) {
    this(width);
    this.net = net;
  }

  static Sig constant(long value, int width) {
    Sig sig = new Sig(width);
    sig.constant = BigInteger.valueOf(value).mod(BigInteger.ONE.shiftLeft(width));
    return sig;
  }

  public int width() {
    return width;
  }

  /** Drives this wire, or loads this register at the next clock edge. The last call wins. */
  public void set(Sig value) {
    if (value.width != width) {
      throw new IllegalArgumentException(value.width + " bits assigned to " + width + ": " + net);
    }
    Nets.assign(
        whole == null ? declared() : Nets.slice(whole.declared(), offset, width), value.read());
  }

  public void set(long value) {
    set(like(value));
  }

  public Sig bits(int low, int count) {
    Objects.checkFromIndexSize(low, count, width);
    if (count == width) {
      return this;
    }
    Sig slice = new Sig(count);
    if (constant != null) {
      slice.constant = constant.shiftRight(low).mod(BigInteger.ONE.shiftLeft(count));
    } else {
      slice.whole = whole == null ? this : whole;
      slice.offset = offset + low;
    }
    return slice;
  }

  public Sig bit(int index) {
    return bits(index, 1);
  }

  /** The bits from {@code low} up. */
  public Sig from(int low) {
    return bits(low, width - low);
  }

  public Sig msb() {
    return bit(width - 1);
  }

  /** Equal parts, the least significant first. */
  public List<Sig> split(int partWidth) {
    List<Sig> parts = new ArrayList<>();
    for (int low = 0; low < width; low += partWidth) {
      parts.add(bits(low, partWidth));
    }
    return parts;
  }

  /** Drops high bits or adds zeros. */
  public Sig resize(int bits) {
    return bits <= width ? bits(0, bits) : Logic.concat(constant(0, bits - width), this);
  }

  /** Drops high bits or repeats the sign. */
  public Sig resizeSigned(int bits) {
    return bits <= width ? bits(0, bits) : Logic.concat(msb().repeat(bits - width), this);
  }

  /** This one bit, several times. */
  public Sig repeat(int count) {
    return count == 1 ? this : new Sig(count, Nets.repeat(read(), count));
  }

  public Sig not() {
    return new Sig(width, Nets.not(read()));
  }

  public Sig and(Sig other) {
    return sameWidth("&", other);
  }

  public Sig andNot(Sig other) {
    return and(other.resize(width).not());
  }

  public Sig or(Sig other) {
    return sameWidth("|", other);
  }

  public Sig xor(Sig other) {
    return sameWidth("^", other);
  }

  public Sig plus(Sig other) {
    return sameWidth("+", other);
  }

  public Sig plus(long value) {
    return plus(like(value));
  }

  public Sig minus(Sig other) {
    return sameWidth("-", other);
  }

  public Sig minus(long value) {
    return minus(like(value));
  }

  /** The full product. */
  public Sig times(Sig other) {
    return new Sig(width + other.width, Nets.binary("*", read(), other.read()));
  }

  public Sig timesSigned(Sig other) {
    return new Sig(width + other.width, Nets.binary("signed *", read(), other.read()));
  }

  public Sig shiftLeft(Sig amount) {
    return new Sig(width, Nets.binary("<<", read(), amount.read()));
  }

  public Sig shiftRight(Sig amount) {
    return new Sig(width, Nets.binary(">>", read(), amount.read()));
  }

  public Sig shiftRightSigned(Sig amount) {
    return new Sig(width, Nets.binary("signed >>", read(), amount.read()));
  }

  public Sig is(Sig other) {
    return compare("==", other);
  }

  public Sig is(long value) {
    return is(like(value));
  }

  public Sig isNot(long value) {
    return compare("!=", like(value));
  }

  public Sig below(Sig other) {
    return compare("<", other);
  }

  public Sig below(long value) {
    return below(like(value));
  }

  public Sig atMost(Sig other) {
    return other.below(this).not();
  }

  /** Whether any bit is set. */
  public Sig any() {
    return width == 1 ? this : isNot(0);
  }

  /** Whether every bit of {@code mask} is set here. */
  public Sig covers(Sig mask) {
    return mask.andNot(this).is(0);
  }

  /** This value if the condition holds, else zero. */
  public Sig onlyIf(Sig condition) {
    return width == 1 ? condition.and(this) : Logic.mux(condition, this, constant(0, width));
  }

  /** The bit that another signal numbers. */
  public Sig bit(Sig index) {
    return shiftRight(index).bit(0);
  }

  /** The one signal or slice that the parts make up, if they are neighbours, the lowest first. */
  static Optional<Sig> joined(List<Sig> parts) {
    if (parts.isEmpty() || parts.get(0).whole == null) {
      return Optional.empty();
    }
    Sig source = Objects.requireNonNull(parts.get(0).whole);
    int low = parts.get(0).offset;
    int next = low;
    for (Sig part : parts) {
      if (!source.equals(part.whole) || part.offset != next) {
        return Optional.empty();
      }
      next += part.width;
    }
    return Optional.of(source.bits(low, next - low));
  }

  /** The net for a use that reads every bit. */
  BaseType read() {
    if (constant != null) {
      return Nets.constant(constant, width);
    }
    Sig source = whole == null ? this : whole;
    Component.current().noteRead(source, offset, width);
    return whole == null ? declared() : Nets.slice(whole.declared(), offset, width);
  }

  BaseType declared() {
    return Objects.requireNonNull(net, "not a declared port, wire or register");
  }

  void bind(BaseType declaration) {
    net = declaration;
  }

  private Sig like(long value) {
    if (value >= 0 && width < Long.SIZE - 1 && value >> width != 0) {
      throw new IllegalArgumentException(value + " does not fit " + width + " bits");
    }
    return constant(value, width);
  }

  private Sig sameWidth(String operator, Sig other) {
    return new Sig(Math.max(width, other.width), widened(operator, other));
  }

  private Sig compare(String operator, Sig other) {
    return new Sig(1, widened(operator, other));
  }

  private BaseType widened(String operator, Sig other) {
    int bits = Math.max(width, other.width);
    return Nets.binary(operator, resize(bits).read(), other.resize(bits).read());
  }
}
