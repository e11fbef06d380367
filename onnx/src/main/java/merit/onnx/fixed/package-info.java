/**
 * From layers in real numbers to kernels in whole ones: ranges, types, scales and source text.
 *
 * <p>May use {@code ref.*}, {@code compiler.*} and {@code onnx.layer}.
 */
package merit.onnx.fixed;
