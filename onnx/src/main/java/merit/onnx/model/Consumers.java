package merit.onnx.model;

import ai.onnx.proto.OnnxMl.NodeProto;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Which nodes read each tensor. */
final class Consumers {
  private final Map<String, List<NodeProto>> byTensor = new HashMap<>();

  Consumers(List<NodeProto> nodes) {
    for (NodeProto node : nodes) {
      for (String name : node.getInputList()) {
        byTensor.computeIfAbsent(name, unused -> new ArrayList<>()).add(node);
      }
    }
  }

  /** Whether a tensor reaches outputs only, with its elements in the same order. */
  boolean isFinal(String tensor) {
    Set<String> seen = new HashSet<>(Set.of(tensor));
    Deque<String> open = new ArrayDeque<>(seen);
    while (!open.isEmpty()) {
      for (NodeProto node : byTensor.getOrDefault(open.pop(), List.of())) {
        if (!Operators.keepsElements(node)) {
          return false;
        } else if (seen.add(node.getOutput(0))) {
          open.push(node.getOutput(0));
        }
      }
    }
    return true;
  }
}
