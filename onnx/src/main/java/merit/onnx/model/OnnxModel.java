package merit.onnx.model;

import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.TypeProto;
import ai.onnx.proto.OnnxMl.ValueInfoProto;
import com.google.protobuf.InvalidProtocolBufferException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import merit.ref.BadInputException;
import merit.ref.io.FileErrors;

/** An ONNX file that has been read, but whose nodes have not been looked at. */
public final class OnnxModel {
  /** The length of an axis that the model leaves open. */
  public static final int SYMBOLIC = -1;

  private static final int NEWEST_OPSET = 28;

  /**
   * An input that the user gives.
   *
   * @param ranked false if the model does not even say how many axes it has
   * @param type ONNX's number for its element type
   */
  public record Input(String name, List<Integer> shape, boolean ranked, int type) {
    public boolean isReal() {
      return DataTypes.isReal(type);
    }

    public boolean isByte() {
      return DataTypes.isByte(type);
    }

    /** What a value becomes in this input's type. */
    public double cast(double value) {
      return DataTypes.cast(value, type);
    }

    public String typeName() {
      return DataTypes.name(type).toLowerCase(Locale.ROOT);
    }

    /** The shape, with {@code ?} for a symbolic axis. */
    public String describe() {
      return shape.toString().replace("" + SYMBOLIC, "?");
    }
  }

  private final Path file;
  private final GraphProto graph;
  private final int opset;

  private final List<NodeProto> nodes;
  private final List<String> outputs;

  /** Inputs that only a tail reads, which has been cut off. */
  private final Set<String> dropped = new HashSet<>();

  private OnnxModel(OnnxModel whole, List<String> outputs) {
    file = whole.file;
    graph = whole.graph;
    opset = whole.opset;
    nodes = whole.nodes;
    this.outputs = outputs;
    whole.inputs().forEach(input -> dropped.add(input.name()));
    dropped.removeAll(used());
  }

  private OnnxModel(Path file, ModelProto model) {
    this.file = file;
    graph = model.getGraph();
    outputs = graph.getOutputList().stream().map(ValueInfoProto::getName).toList();
    try {
      nodes = Functions.inline(model);
    } catch (BadInputException e) {
      throw error(String.valueOf(e.getMessage()));
    }
    if (graph.getOutputCount() == 0) {
      throw error("it is damaged or not an ONNX model: it has no graph with an output");
    }
    long version =
        Stream.concat(
                model.getOpsetImportList().stream(),
                model.getFunctionsList().stream().flatMap(f -> f.getOpsetImportList().stream()))
            .filter(set -> isStandard(set.getDomain()))
            .mapToLong(set -> set.getVersion())
            .findFirst()
            .orElse(0);
    if (version < 1) {
      throw error("it is damaged or cut short: it names no version of the ONNX operator set");
    } else if (version > NEWEST_OPSET) {
      throw error("it uses opset %d; the newest supported is %d".formatted(version, NEWEST_OPSET));
    }
    opset = (int) version;
  }

  public static boolean isModel(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".onnx");
  }

  public static OnnxModel read(Path file) {
    return new OnnxModel(file, parse(file));
  }

  /** For a graph that has a ConstantOfShape in place of each weight. */
  public static OnnxModel readWithRandomWeights(Path file, long seed) {
    return new OnnxModel(file, RandomWeights.fill(parse(file), file, seed));
  }

  private static ModelProto parse(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return ModelProto.parseFrom(in);
    } catch (InvalidProtocolBufferException e) {
      throw new BadInputException(file + ": it is damaged, cut short or not an ONNX model", e);
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
  }

  public Path file() {
    return file;
  }

  /** The inputs, without the weights that old files list among them. */
  public List<Input> inputs() {
    Set<String> weights = new HashSet<>(dropped);
    graph.getInitializerList().forEach(tensor -> weights.add(tensor.getName()));
    graph.getSparseInitializerList().forEach(tensor -> weights.add(tensor.getValues().getName()));
    return graph.getInputList().stream()
        .filter(input -> !weights.contains(input.getName()))
        .map(this::input)
        .toList();
  }

  public List<String> outputs() {
    return outputs;
  }

  /** The outputs, and then all other tensors that nodes compute. */
  public List<String> tensors() {
    return Stream.concat(outputs.stream(), nodes.stream().flatMap(n -> n.getOutputList().stream()))
        .filter(name -> !name.isEmpty())
        .distinct()
        .toList();
  }

  /** This model, or if any of the names is an inner tensor, the part that computes just them. */
  public OnnxModel endingAt(Collection<String> names) {
    return outputs.containsAll(names) ? this : new OnnxModel(this, List.copyOf(names));
  }

  /** The nodes that the outputs depend on. */
  List<NodeProto> nodes() {
    Set<String> used = used();
    return nodes.stream()
        .filter(node -> node.getOutputList().stream().anyMatch(used::contains))
        .toList();
  }

  /** The outputs, and all tensors that they depend on. */
  Set<String> used() {
    Set<String> used = new HashSet<>(outputs);
    for (int place = nodes.size() - 1; place >= 0; place--) {
      if (nodes.get(place).getOutputList().stream().anyMatch(used::contains)) {
        used.addAll(nodes.get(place).getInputList());
        used.remove("");
      }
    }
    return used;
  }

  /** What the file says of the shapes and types of inner tensors. */
  Map<String, Input> annotations() {
    Map<String, Input> known = new HashMap<>();
    graph.getValueInfoList().forEach(info -> known.put(info.getName(), input(info)));
    return known;
  }

  /** A fault of this model, for the user. */
  public BadInputException error(String message) {
    return new BadInputException(file + ": " + message);
  }

  /** The one message that lists all that stands in the way. */
  public BadInputException cannotRun(Refusals refusals, String advice) {
    return error("this model cannot run:" + refusals + advice);
  }

  GraphProto graph() {
    return graph;
  }

  int opset() {
    return opset;
  }

  static boolean isStandard(String domain) {
    return domain.isEmpty() || domain.equals("ai.onnx");
  }

  private Input input(ValueInfoProto input) {
    TypeProto.Tensor type = input.getType().getTensorType();
    List<Integer> shape =
        type.getShape().getDimList().stream()
            .map(dim -> dim.hasDimValue() ? dim.getDimValue() : SYMBOLIC)
            .map(length -> (int) Math.max(SYMBOLIC, Math.min(length, Integer.MAX_VALUE)))
            .toList();
    return new Input(input.getName(), shape, type.hasShape(), type.getElemType());
  }
}
