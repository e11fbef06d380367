package merit.onnx.model;

import static java.util.stream.Collectors.toSet;

import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import merit.onnx.layer.Buffer;
import merit.onnx.layer.Evaluator;
import merit.onnx.layer.Layer;
import merit.onnx.layer.Reals;
import merit.onnx.layer.View;
import org.jspecify.annotations.Nullable;

/**
 * A model as layers, for one set of input shapes.
 *
 * @param frozen the inputs whose given values shaped the layers, such as the shape of a Reshape
 */
public record Graph(
    Map<String, View> inputs, List<Layer> layers, Map<String, Value> outputs, Set<String> frozen) {

  static Set<Buffer> buffers(Map<String, Value> values) {
    return values.values().stream().map(value -> value.view().buffer()).collect(toSet());
  }

  public Set<Buffer> outputBuffers() {
    return buffers(outputs);
  }

  public Graph withLayers(List<Layer> others) {
    return new Graph(inputs, others, outputs, frozen);
  }

  /** The outputs in floating point, by name. The sample may leave out inputs that nothing reads. */
  public Map<String, Reals> evaluate(Map<String, Reals> sample, Evaluator.Observer observer) {
    Map<Buffer, Reals> given = new HashMap<>();
    sample.forEach((name, v) -> given.put(Objects.requireNonNull(inputs.get(name)).buffer(), v));
    Evaluator evaluator = new Evaluator(observer).run(layers, given, outputBuffers());
    Map<String, Reals> results = new LinkedHashMap<>();
    outputs.forEach(
        (name, value) -> {
          Reals values = evaluator.get(value.view().buffer());
          results.put(name, value.softmax() == null ? values : value.softmax().of(values));
        });
    return results;
  }

  public Map<String, Reals> evaluate(Map<String, Reals> sample) {
    return evaluate(sample, new Evaluator.Observer() {});
  }

  /**
   * A tensor of the model. If it has a softmax, the view holds what goes into that.
   *
   * @param type ONNX's number for its element type
   * @param coded whether the view holds the real numbers that the model's whole ones stand for
   */
  public record Value(View view, int type, boolean coded, @Nullable Softmax softmax) {
    Value(View view, int type) {
      this(view, type, false, null);
    }

    /** Whether it holds places or truth values, which are either right or wrong. */
    public boolean isDiscrete() {
      return type == DataType.INT64_VALUE || type == DataType.BOOL_VALUE;
    }
  }
}
