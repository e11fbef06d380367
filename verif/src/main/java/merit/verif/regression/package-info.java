/**
 * Many trials over many builds: their shards, results and coverage.
 *
 * <p>May use {@code ref.*}, {@code compiler.*}, {@code sim.*}, {@code hdl.core}, {@code gen},
 * {@code verif.sim}, {@code verif.cosim}, {@code verif.draw} and {@code verif.check}.
 */
package merit.verif.regression;
