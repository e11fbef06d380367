package merit.gen.compute;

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

  final Operation operation;

  /** By read pipeline: the buffer address of the channel that the instruction names. */
  final List<Sig> offset;

  Issue(BuildConfig build) {
    operation = nested("", new Operation(build));
    offset = each(Layout.PIPELINES, p -> field("offset" + p, log2(build.readWords(p))));
  }
}
