/**
 * Formal proofs about parts of the RTL, by Yosys with z3 or ABC.
 *
 * <p>May use {@code ref.*}, {@code compiler.bank}, {@code sim.tool}, {@code hdl.core}, {@code
 * hdl.blocks} and {@code gen.*}.
 */
package merit.verif.proof;
