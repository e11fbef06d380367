package merit.onnx.model;

import static merit.onnx.model.Node.require;

import ai.onnx.proto.OnnxMl.AttributeProto;
import ai.onnx.proto.OnnxMl.FunctionProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.NodeProto;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Puts the bodies of a model's own functions in place of the calls to them. */
final class Functions {
  private static final int DEEPEST = 64;
  private static final int MOST_NODES = 1 << 18;

  private final Map<List<String>, FunctionProto> byName = new HashMap<>();
  private final List<NodeProto> nodes = new ArrayList<>();
  private int calls;

  private Functions(ModelProto model) {
    model.getFunctionsList().forEach(f -> byName.put(List.of(f.getDomain(), f.getName()), f));
  }

  /** The graph's nodes, each with a name. */
  static List<NodeProto> inline(ModelProto model) {
    Functions functions = new Functions(model);
    List<NodeProto> top = model.getGraph().getNodeList();
    for (int number = 0; number < top.size(); number++) {
      functions.add(named(top.get(number), "", number).build(), 0);
    }
    return functions.nodes;
  }

  private static NodeProto.Builder named(NodeProto node, String prefix, int number) {
    return node.toBuilder()
        .setName(prefix + (node.getName().isEmpty() ? "#" + number : node.getName()));
  }

  private void add(NodeProto call, int depth) {
    FunctionProto function = byName.get(List.of(call.getDomain(), call.getOpType()));
    if (function == null) {
      nodes.add(call);
      return;
    }
    require(
        depth < DEEPEST && nodes.size() + calls < MOST_NODES,
        "its function '" + function.getName() + "' calls itself, or expands too far");
    String scope = "%s#%d/".formatted(function.getName(), calls++);
    Map<String, String> names = new HashMap<>(Map.of("", ""));
    for (int n = 0; n < function.getInputCount(); n++) {
      names.put(function.getInput(n), n < call.getInputCount() ? call.getInput(n) : "");
    }
    for (int n = 0; n < Math.min(function.getOutputCount(), call.getOutputCount()); n++) {
      if (!call.getOutput(n).isEmpty()) {
        names.put(function.getOutput(n), call.getOutput(n));
      }
    }
    Map<String, AttributeProto> arguments = new HashMap<>();
    Stream.concat(function.getAttributeProtoList().stream(), call.getAttributeList().stream())
        .forEach(attribute -> arguments.put(attribute.getName(), attribute));
    for (int number = 0; number < function.getNodeCount(); number++) {
      NodeProto inner = function.getNode(number);
      NodeProto.Builder node =
          named(inner, call.getName() + "/", number).clearInput().clearOutput().clearAttribute();
      inner.getInputList().forEach(name -> node.addInput(names.getOrDefault(name, scope + name)));
      inner.getOutputList().forEach(name -> node.addOutput(names.getOrDefault(name, scope + name)));
      for (AttributeProto attribute : inner.getAttributeList()) {
        AttributeProto value =
            attribute.getRefAttrName().isEmpty()
                ? attribute
                : arguments.get(attribute.getRefAttrName());
        if (value != null) {
          node.addAttribute(value.toBuilder().setName(attribute.getName()));
        }
      }
      add(node.build(), depth + 1);
    }
  }
}
