package merit.gen.link;

import static merit.hdl.core.Logic.log2;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;
import merit.ref.contract.Registers;

/**
 * All wires between the centre of the chip and a group of TAUs, with a bit for each TAU where they
 * differ. Steps and tiles travel on credit, so nothing on the way out ever waits, and the link can
 * have any number of register stages.
 */
public final class TauLink extends Bundle {
  public static final int COUNTER_INDEX_BITS = log2(Registers.COUNTER_STRIDE / 4);

  public final DescriptorWrite descriptor = nested("descriptor_", new DescriptorWrite());
  public final Sig clearCounters = field("clearCounters", 1);
  public final Sig counterIndex = field("counterIndex", COUNTER_INDEX_BITS);

  /** The chosen counter of the chosen TAU; zero if none in this group is chosen. */
  public final Sig counterValue = reversed("counterValue", 32);

  /** Some TAU has work that has not yet left as lines. */
  public final Sig busy = reversed("busy", 1);

  public final Sig counterTau;
  public final Sig stepValid;
  public final Step step;

  /** A pulse: the TAU has room for another step. */
  public final Sig stepTaken;

  public final Sig pieceValid;
  public final Piece piece;

  /** A pulse for each TAU and channel: there is room for another tile. */
  public final Sig tileGrant;

  public final Sig lineValid;
  public final Sig lineReady;
  public final Line line;

  public TauLink(BuildConfig build, int taus) {
    counterTau = field("counterTau", taus);
    stepValid = field("stepValid", taus);
    step = nested("step_", new Step(build));
    stepTaken = reversed("stepTaken", taus);
    pieceValid = field("pieceValid", taus);
    piece = nested("piece_", new Piece(build));
    tileGrant = reversed("tileGrant", taus * Layout.CHANNELS);
    lineValid = reversed("lineValid", 1);
    lineReady = field("lineReady", 1);
    line = nestedReversed("line_", new Line(build));
  }

  /** Sends lines from the TAUs' side of the link. */
  public void sendLines(Stream<Line> source) {
    lineValid.set(source.valid);
    line.set(source.data);
    source.ready.set(lineReady);
  }

  /** Takes lines at the centre's side of the link. */
  public void deliverLines(Stream<Line> sink) {
    sink.valid.set(lineValid);
    sink.data.set(line);
    lineReady.set(sink.ready);
  }
}
