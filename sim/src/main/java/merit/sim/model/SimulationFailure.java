package merit.sim.model;

import merit.ref.ToolException;

/** A check failed in the simulator. The simulator itself is still alive. */
public final class SimulationFailure extends ToolException {
  private static final long serialVersionUID = 1L;

  /** Which check failed. The order is that of {@code failure.h}. */
  public enum Kind {
    /** The bench was asked for something it cannot do. */
    USAGE,
    /** An assertion in the RTL. */
    ASSERTION,
    /** A bus rule. */
    PROTOCOL,
    /** A read or write outside the allowed ranges. */
    ACCESS,
    /** The watchdog: nothing moved for too long. */
    HANG,
    /** The run used up its cycles. */
    CYCLE_LIMIT
  }

  private final Kind kind;

  public SimulationFailure(Kind kind, String message) {
    super(message);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }
}
