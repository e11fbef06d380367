package merit.gen.tau.compute;

import static merit.hdl.core.Logic.bitsFor;

import java.util.Arrays;
import merit.gen.link.Widths;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Opcode;

/** One cycle of an operation, as the lanes get it. */
final class Phase extends Bundle {
  private static final int MOST =
      Arrays.stream(Opcode.values()).mapToInt(Opcode::cycles).max().orElseThrow();

  final Sig number = field("phase", bitsFor(MOST - 1), "The cycle of the operation, from 0.");
  final Sig restores = field("restores", 1, "Operand a comes from the partial-sum SRAM.");
  final Sig store = field("store", 1, "The store that the result is for.");
  final Sig upper = field("upper", 1, "A 32-bit store takes the result's upper half.");
  final Operation operation;
  final Sig restoreRow;
  final Sig saveRow;

  Phase(BuildConfig build) {
    operation = nested("", new Operation(build));
    restoreRow =
        field("restoreRow", Widths.psumRow(build), "The row that holds a during this visit.");
    saveRow = field("saveRow", Widths.psumRow(build), "The row that holds the destination.");
  }
}
