package merit.gen.compute;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.Isa;

/** What every lane does in this cycle, in each of its three stages. */
final class LaneControl extends Bundle {
  /** Where operand b or c comes from. With no flag set, it is the scalar. */
  static final class Source extends Bundle {
    final Sig fromRegister = field("fromRegister", 1);
    final Sig fromRead0 = field("fromRead0", 1);
    final Sig fromRead1 = field("fromRead1", 1);
    final Sig isIndex = field("isIndex", 1);
    final Sig register = field("register", Isa.DEST.width());
    final Sig scalar;

    Source(int bits) {
      scalar = field("scalar", bits);
    }
  }

  /** How b and c combine. With no flag set, they are added. */
  static final class Combine extends Bundle {
    final Sig multiply = field("multiply", 1);
    final Sig pair = field("pair", 1);
    final Sig subtract = field("subtract", 1);
    final Sig absolute = field("absolute", 1);
  }

  /** How that value, shifted, meets operand a. With no flag set, the two are added. */
  static final class Accumulate extends Bundle {
    final Sig write = strobe("write", 1);
    final Sig dest = field("dest", Isa.DEST.width());
    final Sig fromPsum = field("fromPsum", 1);
    final Sig fromRegister = field("fromRegister", 1);
    final Sig register = field("register", Isa.DEST.width());
    final Sig shift = field("shift", Isa.SHIFT.width());
    final Sig subtract = field("subtract", 1);
    final Sig choose = field("choose", 1);
    final Sig keepLess = field("keepLess", 1);
    final Sig select = field("select", 1);
    final Sig compare = field("compare", 1);
    final Sig relations = field("relations", 3);

    /** Bit 0 keeps the bits that both values have, and bit 1 those that only one has. */
    final Sig bitwise = field("bitwise", 2);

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
