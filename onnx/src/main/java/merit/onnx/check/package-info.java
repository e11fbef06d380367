/**
 * Measures how far results lie from their evaluation in floating point.
 *
 * <p>May use {@code onnx.layer} and {@code onnx.fixed}.
 */
package merit.onnx.check;
