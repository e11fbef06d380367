/**
 * A design mapped to cells: reading, buffering, flattening and writing it.
 *
 * <p>May use {@code ref} and {@code synth.liberty}.
 */
package merit.synth.netlist;
