/**
 * Between the MMU and the master port: the shared SRAM, reads for the command list, and the gates
 * that widen addresses and keep them inside the window.
 *
 * <p>May use {@code ref.*}, {@code hdl.core}, {@code hdl.blocks} and {@code gen.link}.
 */
package merit.gen.bus;
