/**
 * Runs and benchmarks as people read them: tables, charts and HTML pages.
 *
 * <p>May use {@code ref.*}, {@code compiler.*}, {@code verif.sim}, {@code verif.cosim} and {@code
 * verif.bench}.
 */
package merit.verif.report;
