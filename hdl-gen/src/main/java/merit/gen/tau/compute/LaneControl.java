package merit.gen.tau.compute;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.Isa;

/** What every lane does in this cycle, in each of its three stages. */
final class LaneControl extends Bundle {
  /** Where operand b or c comes from. */
  static final class Source extends Bundle {
    /** The scalar, a register, read pipeline 0 or read pipeline 1. */
    final Sig from = field("from", 2);

    final Sig isIndex = field("isIndex", 1);
    final Sig register = field("register", Isa.DEST.width());
    final Sig scalar;

    Source(int bits) {
      scalar = field("scalar", bits);
    }
  }

  /** How b and c combine. */
  static final class Combine extends Bundle {
    /** Their sum, their product, or the two side by side. */
    final Sig form = field("form", 2);

    final Sig subtract = field("subtract", 1);
    final Sig absolute = field("absolute", 1);
  }

  /** How that value, shifted, meets operand a. The result is the OR of what is chosen. */
  static final class Accumulate extends Bundle {
    final Sig write = strobe("write", 1);
    final Sig dest = field("dest", Isa.DEST.width());

    /** Operand a is the scalar, a register or the partial sum. */
    final Sig from = field("from", 2);

    final Sig register = field("register", Isa.DEST.width());
    final Sig shift = field("shift", Isa.SHIFT.width());
    final Sig subtract = field("subtract", 1);
    final Sig total = field("total", 1);
    final Sig both = field("both", 1);
    final Sig differing = field("differing", 1);
    final Sig select = field("select", 1);
    final Sig relations = field("relations", 3);

    /** If a is the lesser, bit 0 keeps a and bit 1 the value. If not, they change places. */
    final Sig keepIfLess = field("keepIfLess", 2);

    final Sig scalar;

    Accumulate(int bits) {
      scalar = field("scalar", bits);
    }
  }

  final Source b;
  final Source c;
  final Combine combine = nested("combine_", new Combine());
  final Accumulate accumulate;

  LaneControl(int bits) {
    b = nested("b_", new Source(bits));
    c = nested("c_", new Source(bits));
    accumulate = nested("accumulate_", new Accumulate(bits));
  }
}
