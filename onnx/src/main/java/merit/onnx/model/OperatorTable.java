package merit.onnx.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import merit.onnx.layer.Curve;
import merit.onnx.layer.LayerStep;
import merit.onnx.layer.View;
import org.jspecify.annotations.Nullable;

/** The supported operators, each with every attribute that its lowering obeys. */
final class OperatorTable {
  static final String MICROSOFT = "com.microsoft.";

  private static final int ANY = Integer.MAX_VALUE;
  private static final String WINDOW =
      "auto_pad=NOTSET|VALID|SAME_UPPER|SAME_LOWER dilations kernel_shape pads strides ";
  private static final String AVERAGE = WINDOW + "ceil_mode count_include_pad";
  private static final String OLD_BROADCAST = "axis broadcast";
  private static final String REDUCE = "axes keepdims noop_with_empty_axes";

  private final Map<String, Operator> table = new HashMap<>();
  private Operator.Kind kind = Operator.Kind.REAL;

  OperatorTable() {
    products();
    curves();
    norms();
    kind = Operator.Kind.EXACT;
    choices();
    quantized();
    constants();
    kind = Operator.Kind.MOVE;
    moves();
    kind = Operator.Kind.RESHAPE;
    // ratio and seed act only in training, which is refused.
    add("Dropout", 3, "ratio seed is_test=1", Reshapes::dropout);
    add("Reshape", 2, "allowzero", Reshapes::reshape);
    add("Flatten", 1, "axis", Reshapes::flatten);
    add("Squeeze", 2, "axes", Reshapes::squeeze);
    add("Unsqueeze", 2, "axes", Reshapes::unsqueeze);
    add("Identity", 1, "", node -> node.input(0));
  }

  /** The name has its domain in front, unless that is ONNX's own. */
  @Nullable Operator get(String name) {
    return table.get(name);
  }

  private void products() {
    add("Conv", 3, WINDOW + "group", Convolutions::conv);
    add("ConvTranspose", 3, WINDOW + "group output_padding output_shape", Convolutions::transposed);
    add("Gemm", 3, "alpha beta broadcast transA transB", Matrices::gemm);
    add("MatMul", 2, "", Matrices::matMul);
    add("AveragePool", 1, AVERAGE, Pools::average);
    add("GlobalAveragePool", 1, "", Reductions::global);
    add("ReduceMean ReduceSum ReduceSumSquare ReduceL1 ReduceL2", 2, REDUCE, Reductions::reduce);
    add("Add Sub Mul Div", 2, OLD_BROADCAST, Elementwise::binary);
    add("Pow", 2, OLD_BROADCAST, Elementwise::pow);
    add("Sum Mean", ANY, "", Elementwise::fold);
  }

  private void curves() {
    add("LeakyRelu", 1, "alpha", Activations::leakyRelu);
    add("PRelu", 2, "", Activations::prelu);
    add("HardSigmoid", 1, "alpha beta", Activations::hardSigmoid);
    add("Elu", 1, "alpha", Activations::elu);
    add("Selu", 1, "alpha gamma", Activations::selu);
    add("Gelu " + MICROSOFT + "Gelu", 1, "approximate=none|tanh", Activations::gelu);
    Map.of(
            "Sigmoid", Curve.SIGMOID,
            "Tanh", Curve.TANH,
            "Erf", Curve.ERF,
            "Softplus", Curve.SOFTPLUS,
            "Mish", Curve.MISH,
            "HardSwish", Curve.HARD_SWISH,
            "Exp", Curve.EXP,
            "Log", Curve.LOG)
        .forEach((name, curve) -> step(name, new LayerStep.Apply(curve)));
    step("Sqrt", LayerStep.Apply.power(0.5));
    step("Reciprocal", LayerStep.Apply.power(-1));
    step("Abs", LayerStep.Unary.ABS);
    step("Neg", new LayerStep.Multiply(-1));
  }

  private void norms() {
    // momentum acts only in training, which is refused.
    add(
        "BatchNormalization",
        5,
        "epsilon momentum is_test=1 spatial=1 training_mode=0",
        Norms::batch);
    add("InstanceNormalization", 3, "epsilon", Norms::instance);
    add("LayerNormalization", 3, 3, "axis epsilon stash_type", Norms::layer);
    add("LRN", 1, "alpha beta bias size", Norms::local);
    add("Softmax LogSoftmax", 1, "axis", Norms::softmax);
  }

  private void choices() {
    step("Relu", new LayerStep.Clamp(0, Double.POSITIVE_INFINITY));
    add("Clip", 3, "min max", Activations::clip);
    add("Min Max", ANY, "", Elementwise::fold);
    add("ReduceMax ReduceMin", 2, REDUCE, Reductions::reduce);
    add("ArgMax ArgMin", 1, "axis keepdims select_last_index", Reductions::place);
    add("Equal Greater Less GreaterOrEqual LessOrEqual", 2, "", Logic::compare);
    add("And Or", 2, "", Elementwise::fold);
    add("Not", 1, "", Logic::not);
    add("Where", 3, "", Logic::where);
    // saturate and round_mode act only on 8-bit floats, which are refused.
    add("Cast", 1, "to saturate round_mode", node -> Logic.cast(node, node.attributes.whole("to")));
    add("CastLike", 2, "saturate round_mode", node -> Logic.cast(node, node.value(1).type()));
  }

  private void quantized() {
    for (String domain : List.of("", MICROSOFT)) {
      add(domain + "QuantizeLinear", 3, "axis saturate block_size=0 output_dtype", Quantized::to);
      add(domain + "DequantizeLinear", 3, "axis block_size=0 output_dtype", Quantized::from);
    }
    add("QLinearConv", 9, WINDOW + "group", QLinear::conv);
    add("QLinearMatMul", 8, "", QLinear::matMul);
    add(MICROSOFT + "QGemm", 9, "alpha transA transB", QLinear::gemm);
    add(MICROSOFT + "QLinearAdd", 8, "", node -> QLinear.binary(node, "Add"));
    add(MICROSOFT + "QLinearMul", 8, "", node -> QLinear.binary(node, "Mul"));
    add(MICROSOFT + "QLinearConcat", ANY, "axis", QLinear::concat);
    unary("Sigmoid", "", node -> node.apply(node.input(0), new LayerStep.Apply(Curve.SIGMOID)));
    unary("LeakyRelu", "alpha", Activations::leakyRelu);
    unary("AveragePool", AVERAGE + " channels_last", Pools::average);
    unary("GlobalAveragePool", "channels_last", Reductions::global);
    unary("Softmax", "axis opset", Norms::softmax);
  }

  private void constants() {
    String values = "value sparse_value value_float value_floats value_int value_ints";
    add("Constant", 0, values, Constants::constant);
    add("ConstantOfShape", 1, "value", Constants::constantOfShape);
    add("Shape", 1, "start end", Constants::shape);
    add("Size", 1, "", Constants::size);
    add("Range", 3, "", Constants::range);
    add("Floor", 1, "", node -> Constants.map(node, 1, v -> Math.floor(v[0])));
    add("Ceil", 1, "", node -> Constants.map(node, 1, v -> Math.ceil(v[0])));
    add("Round", 1, "", node -> Constants.map(node, 1, v -> Math.rint(v[0])));
    add("Mod", 2, "fmod", Constants::mod);
  }

  private void moves() {
    // storage_order only arranges the indices output, which is refused.
    add("MaxPool", 1, WINDOW + "ceil_mode storage_order", Pools::max);
    add("GlobalMaxPool", 1, "", Reductions::global);
    add("Concat", ANY, "axis", Rearrangements::concat);
    add("Pad", 4, "mode=constant|edge|reflect|wrap pads value", Pads::pad);
    add("DepthToSpace", 1, "blocksize mode=DCR|CRD", Rearrangements::depthToSpace);
    add("SpaceToDepth", 1, "blocksize", Rearrangements::spaceToDepth);
    add("Transpose", 1, "perm", Rearrangements::transpose);
    add("Expand", 2, "", Rearrangements::expand);
    add("Tile", 2, "", Rearrangements::tile);
    add("Slice", 5, "starts ends axes", Selections::slice);
    add("Split", 2, ANY, "axis split num_outputs", Selections::split);
    add("Gather", 2, "axis", Selections::gather);
    add("Upsample", 2, "mode=nearest|linear|bilinear scales height_scale width_scale", Resize::of);
    add("Resize", 4, Resize.ATTRIBUTES, Resize::of);
  }

  private void step(String name, LayerStep step) {
    add(name, 1, "", node -> node.apply(node.input(0), step));
  }

  private void unary(String name, String attributes, Function<Node, View> real) {
    add(MICROSOFT + "QLinear" + name, 5, attributes, node -> QLinear.unary(node, name, real));
  }

  private void add(String names, int mostInputs, String attributes, Function<Node, View> lowering) {
    add(names, mostInputs, 1, attributes, lowering);
  }

  private void add(
      String names, int inputs, int outputs, String attributes, Function<Node, View> lowering) {
    Map<String, List<String>> allowed = new HashMap<>();
    for (String attribute : attributes.isEmpty() ? new String[0] : attributes.split(" ", -1)) {
      List<String> words = List.of(attribute.split("[=|]", -1));
      allowed.put(words.get(0), words.subList(1, words.size()));
    }
    for (String name : names.split(" ", -1)) {
      table.put(name, new Operator(kind, inputs, outputs, allowed, lowering));
    }
  }
}
