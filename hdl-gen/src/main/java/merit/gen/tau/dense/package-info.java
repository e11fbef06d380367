/**
 * The array of 8-bit dot products, built in the way that suits standard cells or an FPGA.
 *
 * <p>May use {@code ref.*}, {@code hdl.core} and {@code hdl.blocks}.
 */
package merit.gen.tau.dense;
