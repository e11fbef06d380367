/**
 * From an ONNX model to a network of kernels with its memory plan and its files.
 *
 * <p>May use {@code ref.*}, {@code compiler.*} and {@code onnx.*}.
 */
package merit.onnx;
