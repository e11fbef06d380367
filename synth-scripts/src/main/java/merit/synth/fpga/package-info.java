/**
 * The resources that a design takes on an FPGA, by Yosys.
 *
 * <p>May use {@code ref}, {@code ref.io}, {@code sim.tool}, {@code hdl.core} and {@code synth}.
 */
package merit.synth.fpga;
