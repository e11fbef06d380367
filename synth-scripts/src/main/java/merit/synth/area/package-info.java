/**
 * Predicts what synthesis would report of a build, from builds that were synthesized.
 *
 * <p>May use {@code ref.*}, {@code sim.*}, {@code hdl.*}, {@code gen.*}, {@code synth}, {@code
 * synth.asic}, {@code synth.fpga}, {@code synth.liberty} and {@code synth.netlist}.
 */
package merit.synth.area;
