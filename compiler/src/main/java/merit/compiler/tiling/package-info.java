/**
 * The search for a tiling that fits the build, and the cost model that guides it.
 *
 * <p>May use {@code ref.*}, {@code compiler.form}, {@code compiler.program} and {@code
 * compiler.bank}.
 */
package merit.compiler.tiling;
