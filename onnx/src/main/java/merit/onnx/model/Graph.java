package merit.onnx.model;

import java.util.List;
import java.util.Map;
import java.util.Set;
import merit.onnx.layer.Layer;
import merit.onnx.layer.View;
import org.jspecify.annotations.Nullable;

/**
 * A model as layers, for one set of input shapes.
 *
 * @param frozen the inputs whose given values shaped the layers, such as the shape of a Reshape
 */
public record Graph(
    Map<String, View> inputs, List<Layer> layers, Map<String, Value> outputs, Set<String> frozen) {

  /** A tensor of the model. If it has a softmax, the view holds what goes into that. */
  public record Value(View view, boolean integer, @Nullable Softmax softmax) {}
}
