/**
 * Walks the tiles of a kernel ahead of the TAUs, and hands out their fetches and steps.
 *
 * <p>May use {@code ref.*}, {@code hdl.core}, {@code hdl.blocks} and {@code gen.link}.
 */
package merit.gen.dispatch;
