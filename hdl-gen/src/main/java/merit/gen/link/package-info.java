/**
 * What the units send to each other, and the tree that carries it between the centre and the TAUs.
 *
 * <p>May use {@code ref.*}, {@code hdl.core} and {@code hdl.blocks}.
 */
package merit.gen.link;
