/**
 * Plans a dataflow for a build: which kernels run in strips, what lies in the shared SRAM, what is
 * copied there ahead of time, and the command list that does it.
 *
 * <p>May use {@code ref.*}, {@code compiler}, {@code compiler.tiling} and {@code compiler.network}.
 */
package merit.compiler.network.plan;
