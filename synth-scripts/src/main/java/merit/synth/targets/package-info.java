/**
 * Measures the design against its synthesis targets.
 *
 * <p>May use {@code ref.*}, {@code hdl.core}, {@code gen} and {@code synth.*}.
 */
package merit.synth.targets;
