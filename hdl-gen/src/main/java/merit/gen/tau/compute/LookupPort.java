package merit.gen.tau.compute;

import merit.gen.link.Widths;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Limits;

/** A lane's side of a lookup. In its turn it multiplies rise by fraction, and adds the entry. */
final class LookupPort extends Bundle {
  final Sig useRise = field("useRise", 1, "Operand stage: it is this lane's turn.");
  final Sig rise = field("rise", Widths.ELEMENT, "From the entry to the next.");
  final Sig fraction = field("fraction", Limits.LOOKUP_SHIFT, "How far x is past the entry.");
  final Sig useEntry = field("useEntry", 1, "Accumulate stage: operand a is the entry.");
  final Sig entry = field("entry", Widths.HALF, "The table's entry at or below x.");
  final Sig x;

  LookupPort(BuildConfig build) {
    x = reversed("x", build.accBits(), "Operand stage: the lane's b.");
  }
}
