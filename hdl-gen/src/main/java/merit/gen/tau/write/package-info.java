/**
 * A TAU's write pipeline: it gathers results into bus lines.
 *
 * <p>May use {@code ref.*}, {@code hdl.core}, {@code hdl.blocks} and {@code gen.link}.
 */
package merit.gen.tau.write;
