package merit.gen.tau.compute;

import static merit.hdl.core.Logic.anyOf;

import java.util.ArrayList;
import java.util.List;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.hdl.core.Stages;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Isa;
import merit.ref.contract.LaneStage;

/** Says when the next phase must wait for a result, or for the partial-sum SRAM's one port. */
final class Hazards {
  /** What a launched phase will write. */
  private static final class Write extends Bundle {
    final Sig valid = strobe("valid", 1, "It writes a register.");
    final Sig dest = field("dest", Isa.DEST.width(), "Which.");
  }

  private Hazards() {}

  /** {@code retire} holds the phases on their way to the partial-sum SRAM. */
  static Sig mustWait(
      BuildConfig build,
      Stages<LaneStage> stages,
      Sig launch,
      Phase next,
      Stages.Payload<LaneDriver.Retire> retire) {
    Operation op = next.operation;
    // A register that is written after this stage is not yet there for the operand stage.
    LaneStage lastUnseen = List.of(LaneStage.values()).get(LaneStage.RESULT_LATENCY - 1);
    Stages.Payload<Write> writes = stages.carry("write", Write::new, lastUnseen);
    writes.entry().valid.set(launch.and(Operation.isRegister(build, op.dest)));
    writes.entry().dest.set(op.dest);
    List<Sig> unfinished =
        writes.copies().stream()
            .map(write -> write.valid.and(op.b.is(write.dest).or(op.c.is(write.dest))))
            .toList();

    // A save that is nearer than the one at the port would land after this restore.
    List<Sig> saves = new ArrayList<>(List.of(retire.ahead(LaneStage.PSUM_PORT_DISTANCE).saves));
    for (int ahead = 1; ahead < LaneStage.PSUM_PORT_DISTANCE; ahead++) {
      saves.add(retire.ahead(ahead).saves.and(retire.ahead(ahead).psumRow.is(next.restoreRow)));
    }
    return anyOf(unfinished).or(next.restores.and(anyOf(saves)));
  }
}
