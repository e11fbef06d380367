/**
 * The control port and its registers.
 *
 * <p>May use {@code ref.*}, {@code hdl.core}, {@code hdl.blocks}, {@code gen.link}, {@code gen.bus}
 * and {@code gen.list}.
 */
package merit.gen.control;
