package merit.onnx.model;

import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import merit.onnx.layer.View;

/**
 * Fills in a graph that was published without its weights, and has a ConstantOfShape for each.
 * Equal weights would make all channels alike, and so hide a mix-up between them.
 */
final class RandomWeights {
  private static final List<Integer> BATCH_NORM_FACTORS = List.of(1, 4);

  private RandomWeights() {}

  static ModelProto fill(ModelProto model, Path file, long seed) {
    GraphProto graph = model.getGraph();
    Map<String, TensorProto> constants = new HashMap<>();
    graph.getInitializerList().forEach(tensor -> constants.put(tensor.getName(), tensor));
    Set<String> factors = new HashSet<>();
    for (NodeProto node : graph.getNodeList()) {
      if (node.getOpType().equals("BatchNormalization") && node.getInputCount() > 4) {
        BATCH_NORM_FACTORS.forEach(input -> factors.add(node.getInput(input)));
      }
    }
    GraphProto.Builder filled = graph.toBuilder().clearNode();
    SplittableRandom random = new SplittableRandom(seed);
    for (NodeProto node : graph.getNodeList()) {
      boolean fills = node.getOpType().equals("ConstantOfShape") && node.getInputCount() == 1;
      TensorProto lengths = fills ? constants.get(node.getInput(0)) : null;
      if (lengths == null) {
        filled.addNode(node);
      } else {
        List<Integer> shape =
            Weights.decode(lengths, file).buffer().values().stream()
                .mapToObj(n -> (int) n)
                .toList();
        String name = node.getOutput(0);
        filled.addInitializer(draw(shape, factors.contains(name), random).setName(name));
      }
    }
    return model.toBuilder().setGraph(filled).build();
  }

  /** Filters keep the size of what passes through them, factors lie near 1, and biases near 0. */
  private static TensorProto.Builder draw(
      List<Integer> shape, boolean isFactor, SplittableRandom random) {
    int elements = View.elements(shape);
    double spread = shape.size() > 1 ? Math.sqrt(3.0 * shape.get(0) / elements) : 0.1;
    ByteBuffer values = ByteBuffer.allocate(Float.BYTES * elements).order(ByteOrder.LITTLE_ENDIAN);
    while (values.hasRemaining()) {
      values.putFloat((float) ((isFactor ? 1 : 0) + random.nextDouble(-spread, spread)));
    }
    TensorProto.Builder tensor =
        TensorProto.newBuilder().setDataType(TensorProto.DataType.FLOAT_VALUE);
    shape.forEach(tensor::addDims);
    return tensor.setRawData(ByteString.copyFrom(values.array()));
  }
}
