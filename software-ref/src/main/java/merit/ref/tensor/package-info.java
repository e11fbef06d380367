/**
 * Tensors, their element types, and their NumPy and PNG files.
 *
 * <p>May use {@code ref} and {@code ref.io}.
 */
package merit.ref.tensor;
