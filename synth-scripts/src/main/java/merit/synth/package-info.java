/**
 * What all synthesis flows share: their scripts, the RTL's hierarchy and SRAMs, and checks of its
 * structure.
 *
 * <p>May use {@code ref}, {@code ref.io}, {@code sim.tool} and {@code hdl.core}.
 */
package merit.synth;
