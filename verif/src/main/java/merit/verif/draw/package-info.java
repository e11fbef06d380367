/**
 * Seeded random kernels and inputs, and the shrinking of a kernel that fails.
 *
 * <p>May use {@code ref.*}.
 */
package merit.verif.draw;
