/**
 * Compiles a kernel for a build into a descriptor, and explains the choices.
 *
 * <p>May use {@code ref.*}, {@code compiler.optimize}, {@code compiler.form}, {@code
 * compiler.program}, {@code compiler.bank} and {@code compiler.tiling}.
 */
package merit.compiler;
