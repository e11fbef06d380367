/**
 * The command list: fetching it, performing its entries, and its copies into the shared SRAM.
 *
 * <p>May use {@code ref.*}, {@code hdl.core}, {@code hdl.blocks}, {@code gen.link} and {@code
 * gen.bus}.
 */
package merit.gen.list;
