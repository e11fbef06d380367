/**
 * A checked kernel: its transforms, its Ranged Inner-Product, and the arithmetic and limits of the
 * language.
 *
 * <p>May use {@code ref} and {@code ref.tensor}.
 */
package merit.ref.kernel;
