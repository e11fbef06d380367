/**
 * From a kernel to CUDA or OpenCL source, and the OpenCL runtime.
 *
 * <p>May use {@code ref}, {@code ref.io}, {@code ref.tensor}, {@code ref.kernel} and {@code
 * ref.lang}.
 */
package merit.gpu;
