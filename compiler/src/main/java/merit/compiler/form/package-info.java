/**
 * The ways to put a kernel on the hardware before any tile is chosen, such as unrolled, or with a
 * sum on the dense lanes.
 *
 * <p>May use {@code ref.*}.
 */
package merit.compiler.form;
