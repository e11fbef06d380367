package merit.onnx.model;

import static merit.onnx.model.Node.require;

import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Channels;
import merit.onnx.layer.Encoding;
import merit.onnx.layer.Field;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.LayerStep;
import merit.onnx.layer.Reals;
import merit.onnx.layer.View;
import merit.onnx.model.Graph.Value;
import merit.ref.BadInputException;
import merit.ref.tensor.ElementType;

/**
 * QuantizeLinear and DequantizeLinear. A quantized tensor is a buffer of the real numbers that its
 * codes stand for, with the model's encoding declared on it. So quantizing is a copy, which fuses
 * with the layer before it, and dequantizing costs nothing.
 */
final class Quantized {
  /** uint16 is kept as int16, with its codes and its zero point this much lower. */
  private static final int UINT16_SHIFT = 1 << 15;

  private static final String NOT_POSITIVE = "one of its scales is not a positive number";

  private Quantized() {}

  static boolean isQuantized(NodeProto node) {
    return node.getOpType().matches("(De[qQ]|Q)uantizeLinear|QLinear.*|QGemm");
  }

  static void requireStatic(OnnxModel model, List<NodeProto> nodes) {
    if (nodes.stream().anyMatch(node -> node.getOpType().startsWith("DynamicQuantize"))) {
      throw model.error(
          "it is quantized dynamically; export it with static quantization (ONNX Runtime's"
              + " quantize_static), or run the float model with --data int8");
    }
  }

  static ElementType elementType(int type) {
    return switch (type) {
      case DataType.INT8_VALUE -> ElementType.INT8;
      case DataType.UINT8_VALUE -> ElementType.UINT8;
      case DataType.INT16_VALUE, DataType.UINT16_VALUE -> ElementType.INT16;
      case DataType.INT32_VALUE -> ElementType.INT32;
      default ->
          throw new BadInputException(
              "quantization to " + DataTypes.name(type) + " is not supported");
    };
  }

  static View to(Node node) {
    int stated = node.attributes.whole("output_dtype", 0);
    int type = stated == 0 ? DataType.UINT8_VALUE : stated;
    return quantize(node, node.input(0), 1, node.attributes.whole("axis", 1), type);
  }

  static View from(Node node) {
    node.setType(node.value(1).type());
    return dequantize(node, 0, node.attributes.whole("axis", 1));
  }

  /**
   * The node's result, by the scale that is its input number {@code scale} and the zero point after
   * that. Without a zero point it has the usual type.
   */
  static View quantize(Node node, View real, int scale, int axis, int usualType) {
    int type = node.hasInput(scale + 1) ? node.value(scale + 1).type() : usualType;
    Encoding encoding = encoding(node, real, scale, axis, type);
    require(isPositive(encoding), NOT_POSITIVE);
    node.setCoded(type);
    return encoding.equals(real.buffer().declared()) ? real : declared(node.apply(real), encoding);
  }

  /** The real numbers of an input that its scale and its zero point follow. */
  static View dequantize(Node node, int input, int axis) {
    Value value = node.value(input);
    Encoding encoding = encoding(node, value.view(), input + 1, axis, value.type());
    if (value.coded() && encoding.equals(value.view().buffer().declared())) {
      return value.view();
    }
    View codes = value.coded() ? codes(node, value) : value.view();
    View real;
    if (codes.isConstant()) {
      Reals values = codes.buffer().values();
      Reals reals = Reals.zeros(values.size(), values.isSingle());
      for (int element = 0; element < values.size(); element++) {
        reals.set(element, encoding.decode(values.at(element) - shift(value.type()), element));
      }
      real = View.constant(codes.shape(), reals);
    } else {
      List<LayerIndex> all = LayerIndex.over(codes.shape());
      BufferAccess read = codes.along(all);
      Field zero = encoding.zero(read).plus(Field.of(shift(value.type())));
      real =
          node.emit(
              all,
              read,
              new LayerStep.Add(zero.times(-1).access()),
              new LayerStep.Multiply(encoding.scale(read).access()));
    }
    // Some exporters give a channel of dead weights the scale 0, for which no codes can be found.
    require(codes.isConstant() || isPositive(encoding), NOT_POSITIVE);
    return encoding.type() == ElementType.INT32 || !isPositive(encoding)
        ? real
        : declared(real, encoding);
  }

  /** The whole numbers of a quantized tensor, for whatever needs those and not their meaning. */
  static View codes(Node node, Value value) {
    Encoding encoding = Objects.requireNonNull(value.view().buffer().declared());
    List<LayerIndex> all = LayerIndex.over(value.view().shape());
    BufferAccess read = value.view().along(all);
    int shift = shift(value.type());
    View codes =
        node.emit(
            all,
            read,
            new LayerStep.Multiply(encoding.scale(read).map(scale -> 1 / scale).access()),
            new LayerStep.Add(encoding.zero(read).plus(Field.of(shift)).access()));
    return declared(codes, Encoding.uniform(encoding.type(), 1, -shift));
  }

  /** What a code of an ONNX type stands for. */
  static double real(double code, Encoding encoding, int type) {
    return encoding.decode(code - shift(type), 0);
  }

  private static Encoding encoding(Node node, View tensor, int scale, int axis, int type) {
    double[] scales = Node.numbers(node.parameter(scale));
    double[] zeros =
        node.hasInput(scale + 1) ? Node.numbers(node.parameter(scale + 1)) : new double[1];
    int count = Math.max(scales.length, zeros.length);
    Channels channels =
        count <= 1 ? Channels.NONE : Channels.of(tensor, Node.axis(axis, tensor.rank()));
    require(
        tensor.buffer().elements() > 0
            && IntStream.of(scales.length, zeros.length)
                .allMatch(n -> n == 1 || n == channels.count()),
        "its scales and zero points are not one for the tensor or one for each channel");

    return new Encoding(
        elementType(type),
        channels,
        IntStream.range(0, count).mapToDouble(c -> scales[c % scales.length]).toArray(),
        IntStream.range(0, count)
            .mapToDouble(c -> zeros[c % zeros.length] - shift(type))
            .toArray());
  }

  private static boolean isPositive(Encoding encoding) {
    return IntStream.range(0, encoding.channels().count())
        .mapToDouble(encoding::scale)
        .allMatch(scale -> scale > 0 && Double.isFinite(scale));
  }

  private static View declared(View view, Encoding encoding) {
    view.buffer().declare(encoding);
    return view;
  }

  private static int shift(int type) {
    return type == DataType.UINT16_VALUE ? UINT16_SHIFT : 0;
  }
}
