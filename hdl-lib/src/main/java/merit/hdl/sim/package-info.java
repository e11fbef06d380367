/**
 * A bench that drives the ports of one Verilated module.
 *
 * <p>May use {@code ref} and {@code sim.*}.
 */
package merit.hdl.sim;
