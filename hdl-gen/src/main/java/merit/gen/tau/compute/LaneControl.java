package merit.gen.tau.compute;

import java.util.Optional;
import merit.gen.link.Widths;
import merit.hdl.blocks.RegisterFile;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Isa;
import merit.ref.contract.Layout;

/** What every lane does in this cycle, in each of its three stages. */
final class LaneControl extends Bundle {
  /** Where operand b or c comes from. It is the OR of what is chosen. */
  static final class Source extends Bundle {
    final Sig read = field("read", Layout.PIPELINES, "Take the element from that read pipeline.");
    final Sig isIndex = field("isIndex", 1, "Take the lane's distance along the index.");
    final Sig register;
    final Sig scalar;

    Source(BuildConfig build) {
      register = field("register", registers(build).choiceBits(), "The register to take, if any.");
      scalar = field("scalar", build.accBits(), "What all lanes take.");
    }
  }

  /** How b and c combine. */
  static final class Combine extends Bundle {
    final Sig sum = field("sum", 1, "Take their sum or difference.");
    final Sig product = field("product", 1, "Take their product.");
    final Sig pair = field("pair", 1, "Take the two side by side.");
    final Sig absolute = field("absolute", 1, "Drop the difference's sign.");
    final Sig shift = field("shift", Isa.SHIFT.width(), "How far the next stage shifts.");
  }

  /** How that value, shifted, meets operand a. The result is the OR of what is chosen. */
  static final class Accumulate extends Bundle {
    final Sig fromPsum = field("fromPsum", 1, "Operand a is the partial sum.");
    final Sig subtract = field("subtract", 1, "The adder subtracts the value from a.");
    final Sig total = field("total", 1, "Take the adder's result.");
    final Sig both = field("both", 1, "Take a AND the value.");
    final Sig differing = field("differing", 1, "Take a XOR the value.");
    final Sig select = field("select", 1, "Take b if a is not zero, and otherwise c.");
    final Sig relations = field("relations", 3, "Take 1 if a is less, equal or greater.");
    final Sig keepIfLess =
        field(
            "keepIfLess",
            2,
            "If a is less, bit 0 takes a and bit 1 the value; if not, the other way.");
    final Sig dest;
    final Sig register;
    final Sig scalar;

    Accumulate(BuildConfig build) {
      dest = strobe("dest", registers(build).choiceBits(), "The register to write, if any.");
      register = field("register", dest.width(), "The register that is operand a, if any.");
      scalar = field("scalar", build.accBits(), "What all lanes take as a.");
    }
  }

  /** The signals of a build that can rescale, each in the stage that needs it. */
  static final class Rescale extends Bundle {
    final Sig lowPass = field("lowPass", 1, "Operand stage: b's low half has no sign.");
    final Sig highPass = field("highPass", 1, "Operand stage: go on with the last b's high half.");
    final Sig carries = field("carries", 1, "Combine stage: add the last product's high half.");
    final Sig byLane =
        field("byLane", 1, "Combine stage: the next stage shifts by the lane's own amount.");
    final Sig rounds = field("rounds", 1, "Accumulate stage: add the last bit shifted out.");
    final Sig setsShift =
        field("setsShift", 1, "Accumulate stage: the result is the lane's own amount.");
  }

  final Sig subtractsNext =
      field("subtractsNext", 1, "Operand stage: the combine stage will subtract c.");
  final Source b;
  final Source c;
  final Combine combine = nested("combine_", new Combine());
  final Accumulate accumulate;
  final Optional<Rescale> rescale;

  LaneControl(BuildConfig build) {
    b = nested("b_", new Source(build));
    c = nested("c_", new Source(build));
    accumulate = nested("accumulate_", new Accumulate(build));
    rescale =
        build.has(Feature.RESCALE)
            ? Optional.of(nested("rescale_", new Rescale()))
            : Optional.empty();
  }

  static RegisterFile.Style registers(BuildConfig build) {
    return Widths.file(build, build.get(Feature.REGISTERS));
  }

  /**
   * A product sits this far up in the exact value, above the low bits of a rescale's first pass.
   */
  static int productShift(BuildConfig build) {
    return build.has(Feature.RESCALE) ? Widths.HALF : 0;
  }
}
