package merit.onnx.model;

import static merit.onnx.model.Node.require;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import merit.onnx.layer.Buffer;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Channels;
import merit.onnx.layer.Coalescing;
import merit.onnx.layer.Encoding;
import merit.onnx.layer.Evaluator;
import merit.onnx.layer.Layer;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.Reals;
import merit.onnx.layer.View;
import merit.onnx.model.Graph.Value;

/** Runs a node's lowering, and finishes what it gives: types, encodings, and constants folded. */
final class Results {
  private Results() {}

  /** Adds the node's layers to {@code layers}, unless all that they read is known. */
  static List<Value> of(Node node, Operator operator, List<Layer> layers) {
    Encoding passed = node.begin(operator.kind());
    List<View> views = new ArrayList<>(List.of(operator.lowering().apply(node)));
    views.addAll(node.laterResults());
    Map<Buffer, List<Layer>> writers = new LinkedHashMap<>();
    boolean known = true;
    for (Layer layer : node.layers()) {
      known &=
          layer.reads().stream()
              .allMatch(read -> read.view().isConstant() || writers.containsKey(read.buffer()));
      writers.computeIfAbsent(layer.store().buffer(), unused -> new ArrayList<>()).add(layer);
    }
    writers.forEach(Results::inherit);
    if (passed != null) {
      views.forEach(view -> view.buffer().declare(passed));
    }
    Evaluator evaluator = Evaluator.exact();
    for (Layer layer : node.layers()) {
      if (known) {
        evaluator.run(layer);
      } else {
        String excess = Coalescing.excess(layer);
        require(excess == null, String.valueOf(excess));
        layers.add(layer);
      }
    }
    List<Value> results = new ArrayList<>();
    for (View view : views) {
      if (view.buffer().elements() == 0) {
        view = View.constant(view.shape());
      } else if (known && writers.containsKey(view.buffer())) {
        Encoding declared = view.buffer().declared();
        view = View.constant(view.shape(), evaluator.get(view.buffer()));
        view.buffer().declare(declared);
      }
      results.add(inOwnType(node.result(view)));
    }
    return results;
  }

  /** Constants are computed in double precision, and then rounded as the model would. */
  private static Value inOwnType(Value value) {
    Buffer buffer = value.view().buffer();
    if (!buffer.isConstant() || buffer.values().isSingle() || buffer.declared() != null) {
      return value;
    }
    Reals values = DataTypes.cast(buffer.values(), value.type());
    return new Value(View.constant(value.view().shape(), values), value.type());
  }

  /** A tensor whose values were all picked from tensors of one encoding has that encoding too. */
  private static void inherit(Buffer buffer, List<Layer> writers) {
    Layer first = writers.get(0);
    Encoding encoding = first.read().buffer().declared();
    if (encoding == null
        || buffer.declared() != null
        || !writers.stream().allMatch(layer -> picks(layer, encoding))) {
      return;
    }
    if (encoding.isUniform()) {
      buffer.declare(encoding);
    } else if (writers.size() == 1 && first.read().isPlain() && first.store().isPlain()) {
      BufferAccess store = first.store();
      for (int axis = 0; axis < store.view().rank(); axis++) {
        if (store.indices(axis).equals(Set.copyOf(channelIndices(first.read(), encoding)))) {
          buffer.declare(encoding.along(Channels.of(store.view(), axis)));
        }
      }
    }
  }

  private static List<LayerIndex> channelIndices(BufferAccess read, Encoding encoding) {
    Channels channels = encoding.channels();
    boolean isAxis = Channels.all(read.view()).contains(channels);
    double[] numbers = IntStream.range(0, channels.count()).asDoubleStream().toArray();
    return isAxis ? channels.field(read, numbers).indices() : List.of(new LayerIndex("none", 1));
  }

  private static boolean picks(Layer layer, Encoding encoding) {
    return layer.onlyMoves()
        && encoding.equals(layer.read().buffer().declared())
        && (layer.startsWithMax() || encoding.holds(layer.read().border().value()));
  }
}
