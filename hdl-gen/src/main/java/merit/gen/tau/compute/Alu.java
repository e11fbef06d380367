package merit.gen.tau.compute;

import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.wire;
import static merit.hdl.core.Logic.anyOf;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.shifted;

import java.util.List;
import java.util.Optional;
import merit.gen.link.Widths;
import merit.gen.tau.dense.DotArray;
import merit.hdl.blocks.MultiplyAdd;
import merit.hdl.blocks.RegisterFile;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Layout;
import merit.ref.contract.Mapping;

/**
 * One lane: its registers and three stages that never stall. The first picks b and c, the second
 * combines them exactly, and the third shifts that and meets a. Operand a is read in the stage that
 * writes the result, so back-to-back accumulation needs no bypass.
 */
final class Alu extends Component {
  private static final int HALF = Widths.HALF;

  final List<Sig> read =
      each(
          Layout.PIPELINES,
          p -> input("read" + p, Widths.ELEMENT, "The lane's element from that read pipeline."));
  final LaneControl control;
  final Optional<LookupPort> lookup;
  final Optional<Sig> dot;
  final Sig laneIndex;
  final Sig psum;
  final Sig result;

  private final BuildConfig build;
  private final int bits;

  Alu(BuildConfig build) {
    super("Alu", "One lane: registers, operand stage, combine stage and accumulate stage.");
    this.build = build;
    bits = build.accBits();
    control = input("control", new LaneControl(build));
    lookup =
        build.has(Feature.TABLES)
            ? Optional.of(input("lookup", new LookupPort(build)))
            : Optional.empty();
    dot =
        build.isDense()
            ? Optional.of(
                input("dot", DotArray.sumBits(build), "Accumulate stage: a DOT's sum, or zero."))
            : Optional.empty();
    laneIndex =
        input(
            "laneIndex",
            build.laneBits(),
            "This lane's distance from lane 0 along the index operand.");
    psum = input("psum", bits, "Accumulate stage: the partial sum.");
    result = output("result", bits, "The result, in the cycle after the accumulate stage.");
  }

  @Override
  protected void build() {
    RegisterFile registers = new RegisterFile("r", LaneControl.registers(build), bits);
    Sig b = reg("combine_b", bits);
    Sig c = reg("combine_c", bits);
    Sig factorSign = reg("combine_factorSign", 1);
    Sig exact =
        reg("accumulate_exact", Math.max(2 * bits, 2 * HALF + LaneControl.productShift(build)));
    Sig value = wire("value", bits);

    pickOperands(registers, b, c, factorSign);
    exact.set(combine(b, c, factorSign, exact));
    value.set(accumulate(exact, shiftAmount(value), registers));
    registers.write(control.accumulate.dest, value);
    result.set(delayed("retire_value", value));
  }

  /** A factor has a 17th bit, for an unsigned half word and for the rise between two entries. */
  private void pickOperands(RegisterFile registers, Sig b, Sig c, Sig factorSign) {
    Sig operandB = operand("operand_b", control.b, registers);
    Sig operandC = operand("operand_c", control.c, registers);
    Sig factor = operandB.resize(HALF).resizeSigned(Widths.ELEMENT);
    Sig otherFactor = operandC.resize(HALF);
    if (control.rescale.isPresent()) {
      LaneControl.Rescale pass = control.rescale.get();
      Sig high = (bits == HALF ? b.msb() : b.from(HALF)).resizeSigned(Widths.ELEMENT);
      factor =
          concat(factor.msb().andNot(pass.lowPass), factor.resize(HALF))
              .or(high.onlyIf(pass.highPass));
      otherFactor = otherFactor.or(c.resize(HALF).onlyIf(pass.highPass));
    }
    if (lookup.isPresent()) {
      LookupPort table = lookup.get();
      table.x.set(operandB);
      factor = mux(table.useRise, table.rise, factor);
      otherFactor = otherFactor.or(table.fraction.onlyIf(table.useRise));
    }
    Sig picked = named("factor", factor);
    b.set(withLowHalf(operandB, picked.resize(HALF)));
    c.set(withLowHalf(operandC, otherFactor));
    factorSign.set(picked.msb());
  }

  private Sig withLowHalf(Sig value, Sig low) {
    return bits == HALF ? low : concat(value.from(HALF), low);
  }

  private Sig operand(String name, LaneControl.Source source, RegisterFile registers) {
    List<Sig> sources = each(read.size(), p -> read.get(p).onlyIf(source.read.bit(p)));
    Sig element = named(name + "_element", anyOf(sources));
    Sig register = named(name + "_register", registers.read(source.register));
    return named(
        name,
        anyOf(
            List.of(
                source.scalar,
                laneIndex.onlyIf(source.isIndex),
                register,
                element.resizeSigned(bits))));
  }

  private Sig combine(Sig b, Sig c, Sig factorSign, Sig exact) {
    LaneControl.Combine how = control.combine;
    MultiplyAdd multiplier =
        instance("multiplier", () -> new MultiplyAdd(build.mapping() == Mapping.CELLS));
    multiplier.a.set(concat(factorSign, b.resize(HALF)));
    multiplier.b.set(c.resize(HALF));
    multiplier.c.set(
        control
            .rescale
            .map(pass -> exact.bits(2 * HALF, HALF).onlyIf(pass.carries))
            .orElse(constant(0, HALF)));
    Sig product =
        control.rescale.isPresent()
            ? concat(multiplier.result, exact.bits(HALF, HALF))
            : multiplier.result;

    Sig magnitude = named("magnitude", sumOrDistance(b, c));
    Sig chosenSum = named("chosenSum", magnitude.onlyIf(how.sum));
    Sig chosenProduct = named("chosenProduct", product.onlyIf(how.product));
    return anyOf(
        List.of(
            chosenSum.resizeSigned(exact.width()),
            chosenProduct.resizeSigned(exact.width()),
            concat(b, c).onlyIf(how.pair)));
  }

  /**
   * b + ~c is one less than the difference. Inverting it gives the negated difference, and adding
   * one flips the bits up to the first where b and ~c agree, so neither waits for a second carry.
   */
  private Sig sumOrDistance(Sig b, Sig c) {
    Sig subtract = delayed("combine_subtract", control.subtractsNext);
    Sig left = named("left", b.resizeSigned(bits + 1));
    Sig right = named("right", c.resizeSigned(bits + 1).xor(subtract.repeat(bits + 1)));
    Sig sum = named("sum", left.plus(right));
    Sig passing = named("passing", left.xor(right));
    Sig negate = named("negate", control.combine.absolute.and(sum.msb()));
    return sum.xor(passing.xor(passing.plus(subtract)).or(negate.repeat(bits + 1)));
  }

  private Sig shiftAmount(Sig value) {
    Sig amount = control.combine.shift;
    if (control.rescale.isPresent()) {
      LaneControl.Rescale how = control.rescale.get();
      amount =
          mux(how.byLane, held("laneShift", how.setsShift, value.resize(amount.width())), amount);
    } else {
      amount = amount.resize(log2(Integer.SIZE));
    }
    return delayed("accumulate_shift", amount);
  }

  private Sig accumulate(Sig exact, Sig shift, RegisterFile registers) {
    LaneControl.Accumulate how = control.accumulate;
    Sig usual = anyOf(List.of(how.scalar, registers.read(how.register), psum.onlyIf(how.fromPsum)));
    Sig a =
        named(
            "a",
            lookup
                .map(table -> mux(table.useEntry, table.entry.resizeSigned(bits), usual))
                .orElse(usual));
    Sig withRest = shiftRight(named("unshifted", shifted(exact, 1)), shift);
    Sig y = withRest.from(1);
    Sig carry =
        control
            .rescale
            .map(pass -> how.subtract.or(pass.rounds.and(withRest.bit(0))))
            .orElse(how.subtract);
    Sig flipped = y.xor(how.subtract.repeat(bits));
    Sig addend =
        named("addend", dot.map(sum -> flipped.or(sum.resizeSigned(bits))).orElse(flipped));
    Sig total =
        named("total", a.resizeSigned(bits + 1).plus(addend.resizeSigned(bits + 1)).plus(carry));
    Sig less = total.msb();
    // The adder has these two already. They mean AND and XOR only when it does not subtract.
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
            exact.bits(bits, bits).onlyIf(how.select.and(a.any())),
            a.onlyIf(mux(less, keep.bit(0), keep.bit(1))),
            y.onlyIf(mux(less, keep.bit(1), keep.bit(0)).or(how.select.and(a.is(0)))),
            holds));
  }

  /**
   * The lane's bits and the one below them. The longest step comes first, so that later ones need
   * only the bits that can reach the result.
   */
  private Sig shiftRight(Sig value, Sig amount) {
    Sig rest = value;
    for (int step = amount.width() - 1; step >= 0; step--) {
      int kept = bits + (1 << step);
      Sig wide =
          rest.width() >= kept + (1 << step)
              ? rest
              : named("extended" + step, rest.resizeSigned(kept + (1 << step)));
      rest =
          named(
              "shifted" + step,
              mux(amount.bit(step), wide.bits(1 << step, kept), wide.resize(kept)));
    }
    return rest;
  }
}
