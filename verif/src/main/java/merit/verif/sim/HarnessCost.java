package merit.verif.sim;

/** The processor time of the same cycles, with the bench and with the Verilated model alone. */
public record HarnessCost(long cycles, long benchNanos, long bareNanos) {
  /** What the bench adds, as a share of the bare model's time. */
  public double overhead() {
    return (double) benchNanos / bareNanos - 1;
  }
}
