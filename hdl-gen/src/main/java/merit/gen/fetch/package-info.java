/**
 * The part of the MMU that all TAUs share: footprints from the AXI master with their padding, and
 * results back to it.
 *
 * <p>May use {@code ref.*}, {@code hdl.core}, {@code hdl.blocks} and {@code gen.link}.
 */
package merit.gen.fetch;
