/**
 * The benchmark workloads, and their runs on the RTL.
 *
 * <p>May use {@code ref.*}, {@code compiler.*}, {@code sim.*}, {@code verif.sim} and {@code
 * verif.cosim}.
 */
package merit.verif.bench;
