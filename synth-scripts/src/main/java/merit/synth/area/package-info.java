/**
 * Predicts what synthesis would report of a build, from builds that were synthesized.
 *
 * <p>May use {@code ref.*}, {@code sim.*}, {@code hdl.*}, {@code gen.*} and {@code synth.*}.
 */
package merit.synth.area;
