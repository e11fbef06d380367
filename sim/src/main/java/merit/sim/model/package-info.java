/**
 * Building and caching Verilator models of any RTL, and talking to them.
 *
 * <p>May use {@code ref}, {@code ref.io} and {@code sim.tool}.
 */
package merit.sim.model;
