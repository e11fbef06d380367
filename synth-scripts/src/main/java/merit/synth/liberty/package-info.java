/**
 * Reads a library of standard cells.
 *
 * <p>May use {@code ref} and {@code ref.io}.
 */
package merit.synth.liberty;
