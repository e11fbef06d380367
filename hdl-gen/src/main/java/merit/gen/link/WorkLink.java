package merit.gen.link;

import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;
import merit.ref.contract.Registers;

/**
 * How work reaches a group of TAUs, with a bit for each TAU where they differ. Steps and tiles
 * travel on credit, so nothing on the way out ever waits, and the link can have any number of
 * register stages.
 */
public final class WorkLink extends Bundle {
  public static final int COUNTER_INDEX_BITS = log2(Registers.COUNTER_STRIDE / 4);
  public static final String TILE_GRANT =
      "A pulse for each TAU and channel: there is room for another tile.";

  public final DescriptorWrite descriptor = nested("descriptor_", new DescriptorWrite());
  public final Sig clearCounters = field("clearCounters", 1, "Zero the counters.");
  public final Sig counterIndex =
      field("counterIndex", COUNTER_INDEX_BITS, "The counter that the host reads.");
  public final Sig counterTau;
  public final Sig stepValid;
  public final Step step;
  public final Sig stepTaken;
  public final Sig pieceValid;
  public final Piece piece;
  public final Sig tileGrant;

  public WorkLink(BuildConfig build, int taus) {
    counterTau = field("counterTau", taus, "The TAU whose counter the host reads.");
    stepValid = field("stepValid", taus, "A pulse for the TAU that gets the step.");
    step = nested("step_", new Step(build));
    stepTaken = reversed("stepTaken", taus, "A pulse: that TAU has room for another step.");
    pieceValid = field("pieceValid", taus, "The TAUs that get the piece.");
    piece = nested("piece_", new Piece(build));
    tileGrant = reversed("tileGrant", taus * Layout.CHANNELS, TILE_GRANT);
  }

  /** Joins the links of smaller groups to this one, the first TAUs first. */
  public void branchInto(List<WorkLink> groups) {
    int first = 0;
    for (WorkLink group : groups) {
      int taus = group.stepValid.width();
      group.descriptor.set(descriptor);
      group.step.set(step);
      group.piece.set(piece);
      group.clearCounters.set(clearCounters);
      group.counterIndex.set(counterIndex);
      group.counterTau.set(counterTau.bits(first, taus));
      group.stepValid.set(stepValid.bits(first, taus));
      group.pieceValid.set(pieceValid.bits(first, taus));
      first += taus;
    }
    stepTaken.set(pack(groups.stream().map(group -> group.stepTaken).toList()));
    tileGrant.set(pack(groups.stream().map(group -> group.tileGrant).toList()));
  }
}
