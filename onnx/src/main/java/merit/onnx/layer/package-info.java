/**
 * Kernels in real numbers: their form, how they are fused and laid out, and their evaluation.
 *
 * <p>May use {@code ref.*} and {@code compiler.*}.
 */
package merit.onnx.layer;
