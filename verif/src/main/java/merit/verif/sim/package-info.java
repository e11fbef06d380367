/**
 * The simulated system around a top module: a memory with its timing, a host, and checks of the bus
 * rules.
 *
 * <p>May use {@code ref.*} and {@code sim.*}.
 */
package merit.verif.sim;
