package merit.onnx.fixed;

import java.util.List;
import java.util.Map;
import merit.compiler.network.Origin;

/** A layer as kernel source, with the tensor behind each name that it declares. */
public record FixedKernel(List<Origin> origins, String source, Map<String, FixedTensor> tensors) {}
