/**
 * A TAU's compute pipeline: it runs the Ranged Inner-Product on the lanes.
 *
 * <p>May use {@code ref.*}, {@code hdl.core}, {@code hdl.blocks}, {@code gen.link} and {@code
 * gen.tau.dense}.
 */
package merit.gen.tau.compute;
