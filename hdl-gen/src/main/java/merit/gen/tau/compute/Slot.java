package merit.gen.tau.compute;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;

/** One cycle's worth of the pipeline ahead of the launch: an operation, or why there is none. */
final class Slot extends Bundle {
  final Sig valid = strobe("valid", 1);

  /** By read pipeline: the slot is empty because a tile has not arrived. */
  final Sig waitsForTile = strobe("waitsForTile", Layout.PIPELINES);

  final Operation operation;

  Slot(BuildConfig build) {
    operation = nested("", new Operation(build));
  }
}
