/**
 * A Tile Accumulation Unit (TAU): its pipelines joined, and its counters.
 *
 * <p>May use {@code ref.*}, {@code hdl.core}, {@code hdl.blocks}, {@code gen.link} and {@code
 * gen.tau.*}.
 */
package merit.gen.tau;
