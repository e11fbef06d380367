/**
 * Photographs as the inputs of models.
 *
 * <p>May use {@code ref.*}, {@code onnx.layer} and {@code onnx.model}.
 */
package merit.onnx.picture;
