package merit.gen.tau.compute;

import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.each;

import java.util.List;
import merit.gen.link.Widths;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Layout;

/** One accumulation point of one warp. */
final class Point extends Bundle {
  final Sig empty = field("empty", 1, "It is the only point of a step that has no work.");
  final Sig endsVisit =
      field("endsVisit", 1, "The next point is another warp's, or another visit's.");
  final Sig release =
      field("release", Layout.CHANNELS, "The channels whose tiles are finished after it.");
  final Sig endsInner = field("endsInner", 1, "It ends the inner slots of a batch of stores.");
  final Sig endsOuter = field("endsOuter", 1, "It ends the outer ones.");
  final Sig first;
  final Sig lastLoops;
  final List<Sig> count;
  final List<Sig> origin;
  final List<Sig> storeOffset;
  final List<Sig> readOffset;
  final Sig lanes;
  final Sig psumRow;

  Point(BuildConfig build) {
    first = field("first", build.loopSlots(), "The loops that are at their first value.");
    lastLoops =
        field(
            "lastLoops",
            bitsFor(build.loopSlots()),
            "How many, from the innermost, are at their last.");
    count =
        fields(
            "count",
            build.slots(),
            Layout.COUNT_BITS,
            "By slot: points or warps from the tile's origin.");
    origin = fields("origin", build.slots(), Widths.index(build), "That origin.");
    storeOffset =
        fields(
            "storeOffset",
            build.get(Feature.STORES),
            Layout.OFFSET_BITS,
            "Lane 0's unit for each store.");
    readOffset =
        each(
            Layout.CHANNELS,
            c ->
                field(
                    "readOffset" + c,
                    build.bufferBits(c / Layout.CHANNELS_PER_PIPELINE),
                    "Lane 0's byte in that channel's tile."));
    lanes = field("lanes", build.lanes(), "The lanes inside the index space.");
    psumRow =
        field(
            "psumRow",
            Widths.psumRow(build),
            "The row of this visit's register 0 in the partial-sum SRAM.");
  }
}
