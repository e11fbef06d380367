/**
 * Reads ONNX files, and lowers their operators to layers.
 *
 * <p>May use {@code ref.*}, {@code compiler.*} and {@code onnx.layer}.
 */
package merit.onnx.model;
