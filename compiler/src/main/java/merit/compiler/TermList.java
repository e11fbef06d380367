package merit.compiler;

import merit.ref.contract.Descriptor;
import merit.ref.contract.Field;
import merit.ref.contract.Terms;

/** Writes the terms of one access, each a factor that moves a coordinate or the address. */
final class TermList {
  private final Descriptor.Builder out;
  private final int access;
  private int terms;

  TermList(Descriptor.Builder out, int access) {
    this.out = out;
    this.access = access;
  }

  /** The host writes the tensor's address as this term's factor. */
  void addTensor(String name) {
    out.bind(next(Terms.ONE, Terms.ADDRESS), name);
  }

  void add(int operand, int target, long factor) {
    out.setModulo(next(operand, target), factor);
  }

  void addUnlessZero(int operand, int target, long factor) {
    if (factor != 0) {
      add(operand, target, factor);
    }
  }

  int count() {
    return terms;
  }

  private Field next(int operand, int target) {
    out.set(Terms.operand(access, terms), operand);
    out.set(Terms.target(access, terms), target);
    return Terms.factor(access, terms++);
  }
}
