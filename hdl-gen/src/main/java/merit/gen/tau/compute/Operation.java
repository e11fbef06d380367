package merit.gen.tau.compute;

import static merit.hdl.core.Logic.anyOf;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import merit.gen.link.Widths;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Isa;
import merit.ref.contract.Layout;
import merit.ref.contract.Opcode;

/** What the lanes compute: an instruction at one point of one warp, with its operands filled in. */
final class Operation extends Bundle {
  final Sig opcode = field("opcode", Isa.OPCODE.width(), "The operation.");
  final Sig dest = field("dest", Isa.DEST.width(), "Where the result goes.");
  final Sig a = field("a", Isa.A.width(), "The code of operand a.");
  final Sig b = field("b", Isa.B.width(), "The code of operand b.");
  final Sig c = field("c", Isa.C.width(), "The code of operand c.");
  final Sig shift = field("shift", Isa.SHIFT.width(), "The operation's s.");
  final Sig byLane = field("byLane", 1, "s is each lane's own shift instead.");
  final Sig stores = field("stores", 1, "The result goes to the write pipeline.");
  final Sig saves = field("saves", 1, "The result goes to the partial-sum SRAM.");
  final List<Sig> format =
      fields("format", Layout.PIPELINES, Isa.FORMAT.get(0).width(), "How each read is taken.");
  final Sig endsLoop = field("endsLoop", 1, "The innermost loop is at its last point.");
  final Sig laneShift =
      field("laneShift", 3, "The lowest lane bit that steps along the index operand.");
  final Sig laneBits = field("laneBits", 3, "How many do.");
  final Sig index;
  final Sig immediate;

  Operation(BuildConfig build) {
    index = field("index", Widths.index(build), "Lane 0's value of the index operand.");
    immediate = field("immediate", build.accBits(), "The immediate operand.");
  }

  /** Looks a property up in the table of opcodes. */
  Sig has(Predicate<Opcode> property) {
    return anyOf(
        Arrays.stream(Opcode.values()).filter(property).map(one -> opcode.is(one.code())).toList());
  }

  Sig combines(Opcode.Combine... any) {
    return has(one -> List.of(any).contains(one.combine()));
  }

  Sig meets(Opcode.Meet... any) {
    return has(one -> List.of(any).contains(one.meet()));
  }

  static Sig isRegister(BuildConfig build, Sig operand) {
    return operand.below(build.get(Feature.REGISTERS));
  }

  /** Whether the code stands for a row of the partial-sum SRAM. */
  static Sig isSpilled(BuildConfig build, Sig operand) {
    return operand.below(Isa.REGISTER_CODES).andNot(isRegister(build, operand));
  }

  static Sig isIndex(Sig operand) {
    return operand.from(4).is(Isa.INDEX >> 4);
  }

  static Sig readsPipeline(Sig operand, int pipeline) {
    return operand.from(1).is(Isa.READ / Layout.CHANNELS_PER_PIPELINE + pipeline);
  }
}
