/**
 * Several kernels over one block of memory: their launches, and what an engine that runs them must
 * do.
 *
 * <p>May use {@code ref.*}.
 */
package merit.compiler.network;
