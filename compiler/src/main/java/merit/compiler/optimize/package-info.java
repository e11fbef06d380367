/**
 * Rewrites a kernel's statements into fewer operations with the same results.
 *
 * <p>May use {@code ref.*}.
 */
package merit.compiler.optimize;
