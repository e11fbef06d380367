package merit.onnx.model;

import static java.util.stream.Collectors.joining;

import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.SparseTensorProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import merit.onnx.layer.Encoding;
import merit.onnx.layer.Layer;
import merit.onnx.layer.Reals;
import merit.onnx.layer.View;
import merit.onnx.model.Graph.Value;
import merit.ref.BadInputException;
import merit.ref.kernel.Limits;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.FloatTensor;
import merit.ref.tensor.Shapes;

/** Lowers a model's nodes in order. It goes on past a fault, so that one message lists them all. */
public final class Importer {
  final OnnxModel model;
  final Map<String, Value> values = new HashMap<>();
  final Consumers consumers;
  private final Map<String, FloatTensor> sample;
  private final List<NodeProto> nodes;
  private final Set<String> used;
  private final Map<String, OnnxModel.Input> annotations;
  private final Map<String, View> inputs = new LinkedHashMap<>();
  private final Set<String> frozen = new LinkedHashSet<>();
  private final List<Layer> layers = new ArrayList<>();
  private final Refusals refusals;

  /** Tensors that come from a refused node, directly or not. */
  private final Set<String> tainted = new HashSet<>();

  /** The last tensors that can be computed before refused nodes. */
  private final Set<String> frontier = new LinkedHashSet<>();

  private Importer(OnnxModel model, Map<String, FloatTensor> sample, Refusals refusals) {
    this.model = model;
    this.sample = sample;
    this.refusals = refusals;
    nodes = model.nodes();
    used = model.used();
    annotations = model.annotations();
    consumers = new Consumers(nodes);
  }

  /** The sample gives the shape of every input, and the values of those that must be frozen. */
  public static Graph lower(OnnxModel model, Map<String, FloatTensor> sample) {
    return new Importer(model, sample, new Refusals()).lower();
  }

  /** Throws unless there are no refusals, and then with all others that show without any data. */
  public static void requireNone(OnnxModel model, Refusals refusals) {
    if (!refusals.isEmpty()) {
      new Importer(model, Map.of(), refusals).lower();
    }
  }

  private Graph lower() {
    Quantized.requireStatic(model, nodes);
    model.inputs().forEach(this::declare);
    for (TensorProto tensor : model.graph().getInitializerList()) {
      declare(tensor, () -> Weights.decode(tensor, model.file()));
    }
    for (SparseTensorProto tensor : model.graph().getSparseInitializerList()) {
      declare(tensor.getValues(), () -> Weights.decode(tensor, model.file()));
    }
    nodes.forEach(this::lower);
    Map<String, Value> outputs = new LinkedHashMap<>();
    for (String name : model.outputs()) {
      Value value = values.get(name);
      if (tainted.contains(name)) {
        continue;
      }
      if (value == null || value.view().buffer().elements() == 0) {
        refusals.add("output", name, value == null ? "no node computes it" : "it is empty");
      } else {
        outputs.put(name, stored(name, value));
      }
    }
    if (!refusals.isEmpty()) {
      String cut =
          frontier.stream().limit(3).map(n -> " --output " + n + "=FILE").collect(joining());
      throw model.cannotRun(
          refusals,
          cut.isEmpty() ? "" : "\nTo run only what comes before, name its results, as in" + cut);
    }
    return new Graph(inputs, Layer.needed(layers, Graph.buffers(outputs)), outputs, frozen);
  }

  /** An output is always read from the device, as the numbers that the model names. */
  private Value stored(String name, Value value) {
    String operator = value.coded() ? "Cast" : "Constant";
    Node node = new Node(this, NodeProto.newBuilder().setName(name).setOpType(operator).build());
    View view = value.coded() ? Quantized.codes(node, value) : value.view();
    view = view.isConstant() ? node.apply(view) : view;
    layers.addAll(node.layers());
    return new Value(view, value.type(), false, value.softmax());
  }

  private void declare(OnnxModel.Input input) {
    FloatTensor data = sample.get(input.name());
    if (!DataTypes.isKnown(input.type())) {
      refusals.add("input", input.name(), "its type, " + input.typeName() + ", is not supported");
    } else if (data != null) {
      View view = View.variable(data.shape());
      if (input.isByte()) {
        boolean quantized = nodes.stream().anyMatch(Quantized::isQuantized);
        ElementType type = quantized ? Quantized.elementType(input.type()) : ElementType.INT16;
        view.buffer().declare(Encoding.whole(type));
      }
      inputs.put(input.name(), view);
      values.put(input.name(), new Value(view, input.type()));
      return;
    }
    tainted.add(input.name());
  }

  private void declare(TensorProto weights, Supplier<View> decoder) {
    try {
      if (used.contains(weights.getName())) {
        values.put(weights.getName(), new Value(decoder.get(), weights.getDataType()));
      }
    } catch (BadInputException e) {
      refusals.add("weights", weights.getName(), e.getMessage());
      tainted.add(weights.getName());
    }
  }

  private void lower(NodeProto proto) {
    Node node = new Node(this, proto);
    List<String> reads = proto.getInputList();
    boolean behindFault = reads.stream().anyMatch(tainted::contains);
    if (behindFault) {
      tainted.addAll(proto.getOutputList());
      tainted.remove("");
    }
    try {
      Operator operator = Operators.check(proto, used);
      if (reads.stream().allMatch(name -> values.containsKey(name) || !tainted.contains(name))) {
        List<Value> results = Results.of(node, operator, layers);
        for (int n = 0; n < Math.min(results.size(), proto.getOutputCount()); n++) {
          values.put(proto.getOutput(n), results.get(n));
        }
        values.remove("");
        return;
      }
    } catch (BadInputException e) {
      refusals.add(node.origin(), e.getMessage());
    } catch (ArithmeticException e) {
      refusals.add(node.origin(), "its sizes are too large");
    }
    reads.stream().filter(this::isComputed).forEach(frontier::add);
    proto.getOutputList().stream().filter(name -> !name.isEmpty()).forEach(this::assume);
  }

  private boolean isComputed(String name) {
    Value value = values.get(name);
    return value != null
        && !value.view().isConstant()
        && !tainted.contains(name)
        && !inputs.containsKey(name);
  }

  /** Where the file tells a refused node's result, the nodes behind it can still be checked. */
  private void assume(String name) {
    tainted.add(name);
    OnnxModel.Input told = annotations.get(name);
    if (told != null
        && told.isReal()
        && told.ranked()
        && !told.shape().contains(OnnxModel.SYMBOLIC)
        && Shapes.elements(told.shape()) <= Limits.ELEMENTS) {
      values.put(name, new Value(View.variable(told.shape()), told.type()));
    }
  }

  /** The values of a constant, or those given for an input, which is then frozen. */
  View known(String name, View view) {
    if (view.isConstant()) {
      return view;
    }
    FloatTensor given = sample.get(name);
    if (given == null) {
      throw new BadInputException("its input '" + name + "' must be a constant");
    }
    frozen.add(name);
    return View.constant(view.shape(), Reals.of(given.data()));
  }
}
