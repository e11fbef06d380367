/**
 * A TAU's read pipeline: tiles in SRAM banks, and the butterfly that routes them to the lanes.
 *
 * <p>May use {@code ref.*}, {@code hdl.core}, {@code hdl.blocks} and {@code gen.link}.
 */
package merit.gen.tau.read;
