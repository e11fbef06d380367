package merit.compiler.onnx.fixed;

import merit.compiler.onnx.layer.Buffer;

/** A buffer as 16-bit values with a binary point. */
public record FixedTensor(Buffer buffer, int fraction) {}
