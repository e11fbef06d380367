package merit.gen.tau.compute;

import static merit.hdl.core.Logic.each;

import java.util.List;
import merit.gen.link.StoreHeader;
import merit.gen.link.Widths;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;

/** What the sequencer passes to the decoder. */
final class Issue extends Bundle {
  final Sig valid = strobe("valid", 1, "There is an instruction.");
  final Sig startsPoint = field("startsPoint", 1, "It is the first of its point.");
  final Sig endsVisit =
      field("endsVisit", 1, "The next is for another warp, or another point of the outer loops.");
  final Sig release =
      field("release", Layout.CHANNELS, "The channels whose tiles are finished after it.");
  final Sig indexCount =
      field("indexCount", Layout.COUNT_BITS, "Points or warps still to add to its index operand.");
  final Sig channel =
      field("channel", Layout.PIPELINES, "By read pipeline: the channel that it reads, if any.");
  final Sig upper = field("upper", 1, "A 32-bit store takes the result's upper half.");
  final Operation operation;
  final StoreHeader header;
  final Sig psumRow;
  final List<Sig> offset;

  Issue(BuildConfig build) {
    operation = nested("", new Operation(build));
    header = nested("header_", new StoreHeader(build));
    psumRow =
        field(
            "psumRow",
            Widths.psumRow(build),
            "The row of this visit's register 0 in the partial-sum SRAM.");
    offset =
        each(
            Layout.PIPELINES,
            p ->
                field(
                    "offset" + p,
                    build.bufferBits(p),
                    "Lane 0's byte in the tile that it reads from that pipeline."));
  }
}
