/**
 * Area and timing in standard cells, by Yosys and OpenSTA.
 *
 * <p>May use {@code ref}, {@code ref.io}, {@code sim.tool}, {@code hdl.core}, {@code gen}, {@code
 * synth}, {@code synth.liberty} and {@code synth.netlist}.
 */
package merit.synth.asic;
