/**
 * Plants faults in the RTL, and counts how many the regression catches.
 *
 * <p>May use {@code ref.*}, {@code compiler.*}, {@code sim.*}, {@code hdl.core}, {@code gen},
 * {@code verif.sim}, {@code verif.cosim}, {@code verif.check} and {@code verif.regression}.
 */
package merit.verif.mutation;
