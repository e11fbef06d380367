package merit.gen.tau.compute;

import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Logic.anyOf;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.mux;

import java.util.List;
import merit.hdl.core.Component;
import merit.hdl.core.Memory;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Isa;

/**
 * One lane: its registers and three stages that never stall. The first picks b and c, the second
 * combines them exactly, and the third shifts that and meets a. Operand a is read in the stage that
 * writes the result, so back-to-back accumulation needs no bypass.
 */
final class Alu extends Component {
  final Sig read0 = input("read0", 16);
  final Sig read1 = input("read1", 16);

  /** In this lane's turn of a lookup, it multiplies rise by fraction, and later adds the entry. */
  final Sig useRise = input("useRise", 1);

  final Sig rise = input("rise", 17);
  final Sig fraction = input("fraction", 15);
  final Sig useEntry = input("useEntry", 1);
  final Sig entry = input("entry", 16);

  final LaneControl control;

  /** This lane's distance from lane 0 along the index operand. */
  final Sig laneIndex;

  final Sig psum;
  final Sig operandB;

  /** The result, in the cycle after the third stage. */
  final Sig result;

  private final int bits;

  Alu(BuildConfig build) {
    super("Alu", "One lane: registers, operand stage, combine stage and accumulate stage.");
    bits = build.accBits();
    control = input("control", new LaneControl(bits));
    laneIndex = input("laneIndex", build.laneBits());
    psum = input("psum", bits);
    operandB = output("operandB", bits);
    result = output("result", bits);
  }

  @Override
  protected void build() {
    Memory registers = new Memory("registers", Isa.REGISTERS, bits);
    operandB.set(operand("b", control.b, registers, rise.resize(bits)));
    Sig b = delayed("combine_b", operandB);
    Sig c = delayed("combine_c", operand("c", control.c, registers, fraction));
    // The difference of two table entries needs a 17th bit.
    Sig factorSign = delayed("combine_factorSign", mux(useRise, rise.msb(), operandB.bit(15)));

    Sig exact = delayed("accumulate_exact", combine(b, c, factorSign));

    Sig value = named("value", accumulate(exact, registers));
    registers.write(control.accumulate.write, control.accumulate.dest, value);
    result.set(delayed("retired_value", value));
  }

  private Sig operand(String name, LaneControl.Source source, Memory registers, Sig ofLookup) {
    Sig register = named(name + "_register", registers.read(source.register));
    Sig scalar = source.scalar.or(laneIndex.onlyIf(source.isIndex));
    return select(
        "operand_" + name,
        named(name + "_from", concat(useRise, source.from)),
        List.of(scalar, register, read0.resizeSigned(bits), read1.resizeSigned(bits), ofLookup));
  }

  private Sig combine(Sig b, Sig c, Sig factorSign) {
    LaneControl.Combine how = control.combine;
    Sig product =
        named("product", concat(factorSign, b.resize(16)).timesSigned(c.resize(16)).resize(32));
    Sig sum = named("sum", addOrSubtract(b, c, how.subtract));
    Sig negate = named("negate", how.absolute.and(sum.msb()));
    Sig magnitude = named("magnitude", sum.xor(negate.repeat(bits + 1)).plus(negate));
    return select(
        "exact",
        how.form,
        List.of(magnitude.resizeSigned(2 * bits), product.resizeSigned(2 * bits), concat(b, c)));
  }

  private Sig accumulate(Sig exact, Memory registers) {
    LaneControl.Accumulate how = control.accumulate;
    Sig register = named("a_register", registers.read(how.register));
    Sig a =
        select(
            "a",
            named("a_from", concat(useEntry, how.from)),
            List.of(how.scalar, register, psum, entry.resizeSigned(bits)));
    Sig y = named("shifted", exact.shiftRightSigned(how.shift).resize(bits));
    Sig total = named("total", addOrSubtract(a, y, how.subtract));
    Sig less = total.msb();
    // The adder has these two already. They mean AND and XOR only when it does not subtract.
    Sig addend = named("addend", y.xor(how.subtract.repeat(bits)));
    Sig both = named("both", a.and(addend));
    Sig differing = named("differing", a.xor(addend));
    Sig holds =
        mux(
            less,
            how.relations.bit(0),
            mux(differing.is(-1), how.relations.bit(1), how.relations.bit(2)));
    Sig keep = how.keepIfLess;
    return anyOf(
        List.of(
            total.resize(bits).onlyIf(how.total),
            both.onlyIf(how.both),
            differing.onlyIf(how.differing),
            exact.from(bits).onlyIf(how.select.and(a.any())),
            a.onlyIf(mux(less, keep.bit(0), keep.bit(1))),
            y.onlyIf(mux(less, keep.bit(1), keep.bit(0)).or(how.select.and(a.is(0)))),
            holds));
  }

  /** The exact signed result, from one adder. */
  private Sig addOrSubtract(Sig left, Sig right, Sig subtract) {
    return left.resizeSigned(bits + 1)
        .plus(right.resizeSigned(bits + 1).xor(subtract.repeat(bits + 1)))
        .plus(subtract);
  }
}
