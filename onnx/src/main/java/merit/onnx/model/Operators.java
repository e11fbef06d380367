package merit.onnx.model;

import ai.onnx.proto.OnnxMl.AttributeProto;
import ai.onnx.proto.OnnxMl.NodeProto;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import merit.onnx.layer.LayerStep.Curve;
import merit.onnx.layer.View;
import merit.ref.BadInputException;

/** The supported operators, each with every attribute that its lowering obeys. */
final class Operators {
  /** An attribute maps to the values that it may have; none means any. */
  record Operator(
      int mostInputs, Map<String, List<String>> attributes, Function<Node, View> lowering) {}

  private static final String WINDOW =
      "auto_pad=NOTSET|VALID|SAME_UPPER|SAME_LOWER dilations kernel_shape pads strides ";
  private static final String OLD_BROADCAST = "axis broadcast";
  private static final Map<String, Operator> TABLE = new HashMap<>();

  static {
    add("Conv", 3, WINDOW + "group", Convolutions::conv);
    add("ConvTranspose", 3, WINDOW + "group output_padding output_shape", Convolutions::transposed);
    add("Gemm", 3, "alpha beta broadcast transA transB", Matrices::gemm);
    add("MatMul", 2, "", Matrices::matMul);
    // storage_order only arranges the indices output, which is refused.
    add("MaxPool", 1, WINDOW + "ceil_mode storage_order", Pools::max);
    add("AveragePool", 1, WINDOW + "ceil_mode count_include_pad", Pools::average);
    add("GlobalMaxPool", 1, "", node -> Pools.global(node, true));
    add("GlobalAveragePool", 1, "", node -> Pools.global(node, false));
    add("ReduceMean", 2, "axes keepdims noop_with_empty_axes", Pools::reduceMean);
    // momentum, ratio and seed act only in training, which is refused.
    add(
        "BatchNormalization",
        5,
        "epsilon momentum is_test=1 spatial=1 training_mode=0",
        Pointwise::batchNorm);
    add("Dropout", 3, "ratio seed is_test=1", Reshapes::dropout);
    add("Relu", 1, "", Pointwise::relu);
    add("LeakyRelu", 1, "alpha", Pointwise::leakyRelu);
    add("PRelu", 2, "", Pointwise::prelu);
    add("Clip", 3, "min max", Pointwise::clip);
    add("Sigmoid", 1, "", node -> Pointwise.apply(node, Curve.SIGMOID));
    add("Tanh", 1, "", node -> Pointwise.apply(node, Curve.TANH));
    add("Softmax", 1, "axis", Pointwise::softmax);
    for (String name : List.of("Add", "Sub", "Mul", "Div")) {
      add(name, 2, OLD_BROADCAST, Pointwise::arithmetic);
    }
    add("Concat", Integer.MAX_VALUE, "axis", Rearrangements::concat);
    add("Pad", 4, "mode=constant|edge|reflect|wrap pads value", Pads::pad);
    add("DepthToSpace", 1, "blocksize mode=DCR|CRD", Rearrangements::depthToSpace);
    add("Transpose", 1, "perm", Rearrangements::transpose);
    add("Slice", 5, "starts ends axes", Rearrangements::slice);
    add("Expand", 2, "", Rearrangements::expand);
    add("Reshape", 2, "allowzero", Reshapes::reshape);
    add("Flatten", 1, "axis", Reshapes::flatten);
    add("Squeeze", 2, "axes", Reshapes::squeeze);
    add("Unsqueeze", 2, "axes", Reshapes::unsqueeze);
    add("Identity", 1, "", Reshapes::identity);
    add("Constant", 0, "value value_float value_floats value_int value_ints", Constants::constant);
    add("ConstantOfShape", 1, "value", Constants::constantOfShape);
    add("Shape", 1, "start end", Constants::shape);
    add("Size", 1, "", Constants::size);
    add("Gather", 2, "axis", Constants::gather);
    add("Range", 3, "", Constants::range);
    // saturate and round_mode act only on 8-bit floats, which are refused.
    add("Cast", 1, "to saturate round_mode", Constants::cast);
    add("Floor", 1, "", node -> Constants.map(node, 1, v -> Math.floor(v[0])));
    add("Ceil", 1, "", node -> Constants.map(node, 1, v -> Math.ceil(v[0])));
    add("Sqrt", 1, "", node -> Constants.map(node, 1, v -> Math.sqrt(v[0])));
    add("Equal", 2, "", Constants::equal);
    add("Where", 3, "", Constants::where);
  }

  private Operators() {}

  private static void add(
      String name, int mostInputs, String attributes, Function<Node, View> lowering) {
    Map<String, List<String>> allowed = new HashMap<>();
    for (String attribute : attributes.isEmpty() ? new String[0] : attributes.split(" ", -1)) {
      List<String> words = List.of(attribute.split("[=|]", -1));
      allowed.put(words.get(0), words.subList(1, words.size()));
    }
    TABLE.put(name, new Operator(mostInputs, allowed, lowering));
  }

  /** A node's operator, after all the checks that need no shapes. */
  static Operator check(NodeProto node, Set<String> usedTensors) {
    Operator operator = TABLE.get(node.getOpType());
    if (!OnnxModel.isStandard(node.getDomain())) {
      throw new BadInputException("the domain '" + node.getDomain() + "' is not supported");
    } else if (operator == null) {
      throw new BadInputException("this operator is not supported");
    }
    List<String> reasons = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (AttributeProto attribute : node.getAttributeList()) {
      List<String> allowed = operator.attributes.get(attribute.getName());
      String value = attribute.hasS() ? attribute.getS().toStringUtf8() : "" + attribute.getI();
      if (allowed == null) {
        reasons.add("the attribute " + attribute.getName() + " is not supported");
      } else if (!allowed.isEmpty() && !allowed.contains(value)) {
        reasons.add(attribute.getName() + " = " + value + " is not supported");
      } else if (!seen.add(attribute.getName())) {
        reasons.add("the attribute " + attribute.getName() + " is given twice");
      }
    }
    if (node.getInputCount() > operator.mostInputs) {
      reasons.add("it has more than " + operator.mostInputs + " inputs");
    }
    if (node.getOutputCount() == 0) {
      reasons.add("it has no output");
    }
    // Before opset 14, extra outputs alone put a batch norm into training mode.
    boolean batchNorm = node.getOpType().equals("BatchNormalization");
    node.getOutputList().stream()
        .skip(1)
        .filter(output -> !output.isEmpty() && (batchNorm || usedTensors.contains(output)))
        .forEach(output -> reasons.add("its extra output '" + output + "' is not supported"));
    Node.require(reasons.isEmpty(), String.join("; ", reasons));
    return operator;
  }
}
