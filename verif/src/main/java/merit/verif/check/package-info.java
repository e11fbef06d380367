/**
 * One repeatable trial of a kernel on the RTL with every check, and its saved form if it fails.
 *
 * <p>May use {@code ref.*}, {@code compiler.*}, {@code sim.*}, {@code verif.sim}, {@code
 * verif.cosim} and {@code verif.draw}.
 */
package merit.verif.check;
