package merit.hdl.core;

import java.util.ArrayList;
import java.util.List;

/**
 * A group of signals that travel together. A subclass lists its fields; {@link Hdl} then declares
 * them all as ports, wires or registers, named {@code prefix_field}.
 */
public abstract class Bundle {
  record Member(String name, Sig sig, boolean reversed, boolean resets, String comment) {}

  final List<Member> members = new ArrayList<>();

  /** The comment stands beside the field wherever it is a port. */
  protected final Sig field(String name, int width, String comment) {
    return add(new Member(name, new Sig(width), false, false, comment));
  }

  /** One field that holds {@code count} words, word 0 in its lowest bits. */
  protected final List<Sig> fields(String name, int count, int width, String comment) {
    return field(name, count * width, vector(count, width, comment)).split(width);
  }

  /** A field that says whether the others mean anything. As a register it resets to 0. */
  protected final Sig strobe(String name, int width, String comment) {
    return add(new Member(name, new Sig(width), false, true, comment));
  }

  /** A field that flows against the others. */
  protected final Sig reversed(String name, int width, String comment) {
    return add(new Member(name, new Sig(width), true, false, comment));
  }

  protected final List<Sig> reversed(String name, int count, int width, String comment) {
    return reversed(name, count * width, vector(count, width, comment)).split(width);
  }

  /** Includes another bundle's fields, with a prefix that may be empty. */
  protected final <B extends Bundle> B nested(String prefix, B inner) {
    for (Member m : inner.members) {
      add(new Member(prefix + m.name(), m.sig(), m.reversed(), m.resets(), m.comment()));
    }
    return inner;
  }

  /** Includes another bundle's fields, flowing the other way. */
  protected final <B extends Bundle> B nestedReversed(String prefix, B inner) {
    for (Member m : inner.members) {
      add(new Member(prefix + m.name(), m.sig(), !m.reversed(), m.resets(), m.comment()));
    }
    return inner;
  }

  static String vector(int count, int width, String comment) {
    return count + " x " + width + (width == 1 ? " bit. " : " bits. ") + comment;
  }

  /** Drives each field from the same field of {@code source}, and reversed ones the other way. */
  public final void set(Bundle source) {
    if (source.members.size() != members.size()) {
      throw new IllegalArgumentException("the bundles have different fields");
    }
    for (int i = 0; i < members.size(); i++) {
      Sig mine = members.get(i).sig();
      Sig theirs = source.members.get(i).sig();
      if (members.get(i).reversed()) {
        theirs.set(mine);
      } else {
        mine.set(theirs);
      }
    }
  }

  /** The fields, in order of declaration. */
  public final List<Sig> signals() {
    return members.stream().map(Member::sig).toList();
  }

  public final int width() {
    return signals().stream().mapToInt(Sig::width).sum();
  }

  /** Drives the fields from a word that {@code Logic.pack(signals())} made. */
  public final void unpack(Sig word) {
    int low = 0;
    for (Sig sig : signals()) {
      sig.set(word.bits(low, sig.width()));
      low += sig.width();
    }
  }

  private Sig add(Member member) {
    members.add(member);
    return member.sig();
  }
}
