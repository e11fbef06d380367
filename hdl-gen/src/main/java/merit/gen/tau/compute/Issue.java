package merit.gen.tau.compute;

import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;

import java.util.List;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;

/** What the sequencer passes to the decoder. */
final class Issue extends Bundle {
  final Sig valid = strobe("valid", 1);

  /** The next operation is for another warp, or for another point of the outer loops. */
  final Sig endsVisit = field("endsVisit", 1);

  /** Points or warps from the tile's origin, which is all that the operation's index holds yet. */
  final Sig indexCount = field("indexCount", Layout.COUNT_BITS);

  final Operation operation;

  /** The row of register 0 of this visit in the partial-sum SRAM. */
  final Sig psumRow;

  /** By read pipeline: the buffer address of the channel that the instruction names. */
  final List<Sig> offset;

  Issue(BuildConfig build) {
    operation = nested("", new Operation(build));
    psumRow = field("psumRow", operation.saveRow.width());
    offset = each(Layout.PIPELINES, p -> field("offset" + p, log2(build.readWords(p))));
  }
}
