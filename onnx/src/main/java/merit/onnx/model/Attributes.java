package merit.onnx.model;

import static merit.onnx.model.Node.require;

import ai.onnx.proto.OnnxMl.AttributeProto;
import ai.onnx.proto.OnnxMl.AttributeProto.AttributeType;
import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.SparseTensorProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A node's attributes by name. One of the wrong type is refused, and never read as a default. */
final class Attributes {
  private final Map<String, AttributeProto> byName = new HashMap<>();

  Attributes(NodeProto node) {
    node.getAttributeList().forEach(attribute -> byName.put(attribute.getName(), attribute));
  }

  boolean has(String name) {
    return byName.containsKey(name);
  }

  int whole(String name) {
    return Node.whole(number(name));
  }

  int whole(String name, int fallback) {
    return has(name) ? whole(name) : fallback;
  }

  /** A whole number of any size. */
  double number(String name) {
    return (double) get(name, AttributeType.INT).getI();
  }

  SparseTensorProto sparseTensor(String name) {
    return get(name, AttributeType.SPARSE_TENSOR).getSparseTensor();
  }

  boolean flag(String name) {
    return whole(name, 0) != 0;
  }

  double real(String name, double fallback) {
    return has(name) ? get(name, AttributeType.FLOAT).getF() : fallback;
  }

  String text(String name, String fallback) {
    return has(name) ? get(name, AttributeType.STRING).getS().toStringUtf8() : fallback;
  }

  TensorProto tensor(String name) {
    return get(name, AttributeType.TENSOR).getT();
  }

  /** A list of either kind of number, which is empty if the attribute is absent. */
  double[] numbers(String name) {
    if (!has(name)) {
      return new double[0];
    }
    AttributeProto list = get(name, AttributeType.INTS, AttributeType.FLOATS);
    return Stream.<Number>concat(list.getIntsList().stream(), list.getFloatsList().stream())
        .mapToDouble(Number::doubleValue)
        .toArray();
  }

  /** A list of the given length, whose members default to the least that they may be. */
  List<Integer> wholes(String name, int length, int least) {
    List<Integer> list =
        has(name) ? Node.wholes(numbers(name)) : Collections.nCopies(length, least);
    require(
        list.size() == length && list.stream().allMatch(value -> value >= least),
        "%s is %s, but must be %d numbers of at least %d".formatted(name, list, length, least));
    return list;
  }

  private AttributeProto get(String name, AttributeType... types) {
    require(has(name), "its attribute " + name + " is missing");
    AttributeProto attribute = byName.getOrDefault(name, AttributeProto.getDefaultInstance());
    require(
        List.of(types).contains(attribute.getType()),
        "its attribute %s is of type %s, not %s".formatted(name, attribute.getType(), types[0]));
    return attribute;
  }
}
