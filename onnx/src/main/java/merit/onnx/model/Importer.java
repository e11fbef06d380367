package merit.onnx.model;

import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import ai.onnx.proto.OnnxMl.ValueInfoProto;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import merit.compiler.network.Origin;
import merit.onnx.layer.Evaluator;
import merit.onnx.layer.Layer;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.View;
import merit.onnx.model.Graph.Value;
import merit.ref.BadInputException;
import merit.ref.tensor.FloatTensor;

/** Lowers a model's nodes in order. It goes on past a fault, so that one message lists them all. */
public final class Importer {
  final OnnxModel model;
  final Map<String, Value> values = new HashMap<>();

  private final Map<String, FloatTensor> sample;
  private final Map<String, View> inputs = new LinkedHashMap<>();
  private final Set<String> frozen = new LinkedHashSet<>();
  private final List<Layer> layers = new ArrayList<>();
  private final Set<String> used = new HashSet<>();
  private final List<String> faults = new ArrayList<>();

  /** Tensors that come from a refused node, directly or not. */
  private final Set<String> unknown = new HashSet<>();

  private Importer(OnnxModel model, Map<String, FloatTensor> sample) {
    this.model = model;
    this.sample = sample;
  }

  /** The sample gives the shape of every input, and the values of those that must be frozen. */
  public static Graph lower(OnnxModel model, Map<String, FloatTensor> sample) {
    return new Importer(model, sample).lower();
  }

  private Graph lower() {
    used.addAll(model.outputs());
    model.graph().getNodeList().forEach(node -> used.addAll(node.getInputList()));
    model.inputs().forEach(this::declare);
    model.graph().getInitializerList().forEach(this::declare);
    for (int number = 0; number < model.graph().getNodeCount(); number++) {
      lower(model.graph().getNode(number), number);
    }
    Map<String, Value> outputs = new LinkedHashMap<>();
    for (ValueInfoProto output : model.graph().getOutputList()) {
      Value value = values.get(output.getName());
      int type = output.getType().getTensorType().getElemType();
      if (unknown.contains(output.getName())) {
        continue;
      }
      if (value == null) {
        faults.add("output '" + output.getName() + "': no node computes it");
      } else if (value.integer() || (type != 0 && type != TensorProto.DataType.FLOAT_VALUE)) {
        faults.add("output '" + output.getName() + "': it is not a float32 tensor");
      } else if (value.view().buffer().elements() == 0) {
        faults.add("output '" + output.getName() + "': it is empty");
      } else {
        outputs.put(
            output.getName(), value.view().isConstant() ? copy(output.getName(), value) : value);
      }
    }
    if (!faults.isEmpty()) {
      throw model.cannotRun(faults);
    }
    return new Graph(inputs, layers, outputs, frozen);
  }

  /** An output is always read from the device, even one that is known now. */
  private Value copy(String name, Value constant) {
    List<LayerIndex> all = LayerIndex.over(constant.view().shape());
    View copy = View.variable(constant.view().shape());
    List<Origin> origin = List.of(new Origin(name, "Constant"));
    layers.add(new Layer(origin, all, constant.view().along(all), List.of(), copy.along(all)));
    return new Value(copy, false, null);
  }

  private void declare(OnnxModel.Input input) {
    View view = View.variable(given(input.name()).shape());
    inputs.put(input.name(), view);
    values.put(input.name(), new Value(view, !input.float32(), null));
  }

  private void declare(TensorProto weights) {
    if (!used.contains(weights.getName())) {
      return;
    }
    try {
      View view = Weights.decode(weights, model.file());
      values.put(weights.getName(), new Value(view, !Weights.isReal(weights.getDataType()), null));
    } catch (BadInputException e) {
      faults.add("weights '" + weights.getName() + "': " + e.getMessage());
      unknown.add(weights.getName());
    }
  }

  private void lower(NodeProto proto, int number) {
    Node node = new Node(this, proto, number);
    try {
      Operators.Operator operator = Operators.check(proto, used);
      if (proto.getInputList().stream().noneMatch(unknown::contains)) {
        values.put(proto.getOutput(0), node.result(fold(node, operator.lowering().apply(node))));
        return;
      }
    } catch (BadInputException e) {
      faults.add("node " + node.origin() + ": " + e.getMessage());
    } catch (ArithmeticException e) {
      faults.add("node " + node.origin() + ": its sizes are too large");
    }
    unknown.addAll(proto.getOutputList());
    unknown.remove("");
  }

  /** Computes a node now if all that it reads is constant, and otherwise keeps its layers. */
  private View fold(Node node, View result) {
    if (result.buffer().elements() == 0) {
      return View.constant(result.shape());
    } else if (node.layers().isEmpty()) {
      return result;
    }
    if (node.layers().stream()
        .flatMap(layer -> layer.reads().stream())
        .allMatch(read -> read.view().isConstant())) {
      Evaluator evaluator = new Evaluator();
      node.layers().forEach(evaluator::run);
      return View.constant(result.shape(), evaluator.get(result.buffer()));
    }
    layers.addAll(node.layers());
    return result;
  }

  /** The values of a constant, or those given for an input, which is then frozen. */
  View known(String name, View view) {
    if (view.isConstant()) {
      return view;
    } else if (!inputs.containsKey(name)) {
      throw new BadInputException("its input '" + name + "' must be a constant");
    }
    frozen.add(name);
    return View.constant(view.shape(), Evaluator.widen(given(name).data()));
  }

  private FloatTensor given(String name) {
    FloatTensor tensor = sample.get(name);
    if (tensor == null) {
      throw model.error("no data was given for the input '" + name + "'");
    }
    return tensor;
  }
}
