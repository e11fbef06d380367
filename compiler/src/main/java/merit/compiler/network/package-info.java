/**
 * Kernels and the tensors between them, which is what both a model and a file of several nests
 * become, and what an engine that runs them must do.
 *
 * <p>May use {@code ref.*}.
 */
package merit.compiler.network;
