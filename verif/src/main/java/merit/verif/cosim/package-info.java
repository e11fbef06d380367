/**
 * Runs kernels and networks on the RTL, and compares them with the golden model.
 *
 * <p>May use {@code ref.*}, {@code compiler.*}, {@code sim.*}, {@code hdl.core}, {@code gen} and
 * {@code verif.sim}.
 */
package merit.verif.cosim;
