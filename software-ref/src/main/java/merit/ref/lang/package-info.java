/**
 * From the text of a kernel to a checked kernel, and back.
 *
 * <p>May use {@code ref}, {@code ref.io}, {@code ref.tensor} and {@code ref.kernel}.
 */
package merit.ref.lang;
