package merit.gen.tau.compute;

import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;

import java.util.List;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;
import merit.ref.kernel.Limits;

/** One accumulation point of one warp. */
final class Point extends Bundle {
  /** The only point of a step that has no work. */
  final Sig empty = field("empty", 1);

  /** The loops that are at their first value. */
  final Sig first = field("first", Layout.LOOP_SLOTS);

  /** How many loops, from the innermost, are at their last value. */
  final Sig lastLoops = field("lastLoops", bitsFor(Layout.LOOP_SLOTS));

  final Sig endsVisit = field("endsVisit", 1);
  final Sig release = field("release", Layout.CHANNELS);
  final List<Sig> count = fields("count", Layout.SLOTS, Layout.COUNT_BITS);
  final List<Sig> storeOffset = fields("storeOffset", Limits.STORES, Layout.OFFSET_BITS);
  final List<Sig> origin;
  final List<Sig> readOffset;
  final Sig lanes;
  final Sig psumRow;

  Point(BuildConfig build) {
    origin = fields("origin", Layout.SLOTS, Math.min(Layout.ORIGIN_BITS, build.accBits()));
    readOffset =
        each(
            Layout.CHANNELS,
            c -> field("readOffset" + c, log2(build.readWords(c / Layout.CHANNELS_PER_PIPELINE))));
    lanes = field("lanes", build.lanes());
    psumRow = field("psumRow", bitsFor(build.psumRows() - 1));
  }
}
