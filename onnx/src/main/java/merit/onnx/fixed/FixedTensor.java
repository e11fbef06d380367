package merit.onnx.fixed;

import merit.onnx.layer.Buffer;

/** A buffer as 16-bit values with a binary point. */
public record FixedTensor(Buffer buffer, int fraction) {}
