package merit.gen.tau.compute;

import static merit.hdl.core.Logic.anyOf;
import static merit.hdl.core.Logic.bitsFor;

import java.util.Arrays;
import merit.gen.link.StoreHeader;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Isa;
import merit.ref.contract.Layout;
import merit.ref.contract.Opcode;

/** An instruction at one point of one warp, with everything that the point decides filled in. */
final class Operation extends Bundle {
  final Sig opcode = field("opcode", Isa.OPCODE.width());
  final Sig dest = field("dest", Isa.DEST.width());
  final Sig a = field("a", Isa.A.width());
  final Sig b = field("b", Isa.B.width());
  final Sig c = field("c", Isa.C.width());
  final Sig shift = field("shift", Isa.SHIFT.width());
  final Sig stores = field("stores", 1);

  /** The result also goes to the partial-sum SRAM. */
  final Sig saves = field("saves", 1);

  /** Operand a comes from the partial-sum SRAM. */
  final Sig restores = field("restores", 1);

  /** The cycle of a lookup, from 0. */
  final Sig phase = field("phase", bitsFor(Isa.LOOKUP_GROUPS + Isa.LOOKUP_LATENCY - 1));

  final Sig startsPoint = field("startsPoint", 1);

  /** The channels whose tiles are finished after this operation. */
  final Sig release = field("release", Layout.CHANNELS);

  /** The lane bits of the index operand. */
  final Sig laneShift = field("laneShift", 3);

  final Sig laneBits = field("laneBits", 3);

  /** Lane 0's value of the index operand. */
  final Sig index;

  final Sig immediate;

  /** The rows of the partial-sum SRAM that hold a and the destination during this visit. */
  final Sig restoreRow;

  final Sig saveRow;

  final StoreHeader header;

  Operation(BuildConfig build) {
    index = field("index", Math.min(Layout.ORIGIN_BITS, build.accBits()));
    immediate = field("immediate", build.accBits());
    restoreRow = field("restoreRow", bitsFor(build.psumRows() - 1));
    saveRow = field("saveRow", restoreRow.width());
    header = nested("header_", new StoreHeader(build));
  }

  Sig is(Opcode... any) {
    return anyOf(Arrays.stream(any).map(one -> opcode.is(one.code())).toList());
  }

  Sig isLookup() {
    return is(Opcode.LOOKUP0, Opcode.LOOKUP1);
  }

  static Sig isRegister(Sig operand) {
    return operand.below(Isa.REGISTERS);
  }

  static Sig isIndex(Sig operand) {
    return operand.below(Isa.READ).andNot(operand.below(Isa.INDEX));
  }

  static Sig readsPipeline(Sig operand, int pipeline) {
    return operand.from(1).is(Isa.READ / 2 + pipeline);
  }
}
