/**
 * Reusable hardware that knows nothing of the contract: networks, queues, SRAMs and AXI ports.
 *
 * <p>May use {@code hdl.core}.
 */
package merit.hdl.blocks;
