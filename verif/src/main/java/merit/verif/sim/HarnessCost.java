package merit.verif.sim;

/** The processor time of the same cycles, with the bench and with the Verilated model alone. */
public record HarnessCost(long cycles, long benchNanos, long bareNanos) {}
