/**
 * Measures how fast the simulator and the golden model run.
 *
 * <p>May use {@code ref.*}, {@code compiler.*}, {@code sim.*}, {@code hdl.core}, {@code gen},
 * {@code verif.sim}, {@code verif.cosim} and {@code verif.bench}.
 */
package merit.verif.speed;
