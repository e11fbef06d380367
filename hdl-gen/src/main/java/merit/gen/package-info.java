/**
 * The top of the processor, and the generator of it and of its parts.
 *
 * <p>May use {@code ref.*}, {@code hdl.core}, {@code hdl.blocks} and {@code gen.*}.
 */
package merit.gen;
