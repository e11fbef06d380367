/**
 * The control port and its registers.
 *
 * <p>May use {@code ref.*}, {@code hdl.core}, {@code hdl.blocks} and {@code gen.link}.
 */
package merit.gen.control;
