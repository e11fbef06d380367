/**
 * From a kernel's statements to instructions with registers, and the cycles that they take.
 *
 * <p>May use {@code ref.*} and {@code compiler.form}.
 */
package merit.compiler.program;
