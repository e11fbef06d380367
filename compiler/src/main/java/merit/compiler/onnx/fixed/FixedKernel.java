package merit.compiler.onnx.fixed;

import java.util.List;
import java.util.Map;
import merit.compiler.onnx.layer.Layer;

/** A layer as kernel source, with the tensor behind each name that it declares. */
public record FixedKernel(
    List<Layer.Origin> origins, String source, Map<String, FixedTensor> tensors) {}
