/**
 * All that the compiler and the hardware must agree on, each defined once: builds, instructions,
 * latencies, the descriptor and the registers.
 *
 * <p>May use {@code ref}, {@code ref.io}, {@code ref.tensor} and {@code ref.kernel}.
 */
package merit.ref.contract;
