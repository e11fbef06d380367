/**
 * Searches for the best build for some kernels and models, within limits of area.
 *
 * <p>May use {@code ref.*}, {@code compiler.*}, {@code sim.*} and {@code synth.area}.
 */
package merit.explore;
