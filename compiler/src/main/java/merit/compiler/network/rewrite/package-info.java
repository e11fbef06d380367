/**
 * Changes a dataflow into one with fewer kernels and the same outputs, and writes one as a file.
 *
 * <p>May use {@code ref.*}, {@code compiler} and {@code compiler.network}.
 */
package merit.compiler.network.rewrite;
