package merit.onnx.model;

import ai.onnx.proto.OnnxMl.AttributeProto;
import ai.onnx.proto.OnnxMl.NodeProto;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import merit.ref.BadInputException;
import org.jspecify.annotations.Nullable;

/** Finds a node's operator, and checks the node against it. */
final class Operators {
  private static final OperatorTable TABLE = new OperatorTable();

  private Operators() {}

  private static @Nullable Operator find(NodeProto node) {
    String domain = OnnxModel.isStandard(node.getDomain()) ? "" : node.getDomain() + ".";
    return TABLE.get(domain + node.getOpType());
  }

  /** Whether a node's result has the real numbers of its input, in the same order. */
  static boolean keepsElements(NodeProto node) {
    Operator operator = find(node);
    return (operator != null && operator.kind() == Operator.Kind.RESHAPE)
        || (node.getOpType().equals("Cast")
            && node.getAttributeList().stream()
                .anyMatch(to -> to.getName().equals("to") && DataTypes.isReal((int) to.getI())));
  }

  /** A node's operator, after all the checks that need no shapes. */
  static Operator check(NodeProto node, Set<String> usedTensors) {
    Operator operator = find(node);
    if (operator == null) {
      throw new BadInputException(
          OnnxModel.isStandard(node.getDomain())
              ? "this operator is not supported"
              : "this operator of the domain '" + node.getDomain() + "' is not supported");
    }
    List<String> reasons = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (AttributeProto attribute : node.getAttributeList()) {
      List<String> allowed = operator.attributes().get(attribute.getName());
      String value = attribute.hasS() ? attribute.getS().toStringUtf8() : "" + attribute.getI();
      if (allowed == null) {
        reasons.add("the attribute " + attribute.getName() + " is not supported");
      } else if (!allowed.isEmpty() && !allowed.contains(value)) {
        reasons.add(attribute.getName() + " = " + value + " is not supported");
      } else if (!seen.add(attribute.getName())) {
        reasons.add("the attribute " + attribute.getName() + " is given twice");
      }
    }
    if (node.getInputCount() > operator.mostInputs()) {
      reasons.add("it has more than " + operator.mostInputs() + " inputs");
    }
    // Before opset 14, extra outputs alone put a batch norm into training mode.
    boolean batchNorm = node.getOpType().equals("BatchNormalization");
    node.getOutputList().stream()
        .skip(operator.mostOutputs())
        .filter(output -> !output.isEmpty() && (batchNorm || usedTensors.contains(output)))
        .forEach(output -> reasons.add("its extra output '" + output + "' is not supported"));
    Node.require(reasons.isEmpty(), String.join("; ", reasons));
    return operator;
  }
}
