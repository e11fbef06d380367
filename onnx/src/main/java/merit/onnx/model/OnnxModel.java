package merit.onnx.model;

import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import ai.onnx.proto.OnnxMl.TypeProto;
import ai.onnx.proto.OnnxMl.ValueInfoProto;
import com.google.protobuf.InvalidProtocolBufferException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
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
   */
  public record Input(String name, List<Integer> shape, boolean ranked, boolean float32) {
    /** The shape, with {@code ?} for a symbolic axis. */
    public String describe() {
      return shape.toString().replace("" + SYMBOLIC, "?");
    }
  }

  private final Path file;
  private final GraphProto graph;
  private final int opset;

  private OnnxModel(Path file, ModelProto model) {
    this.file = file;
    graph = model.getGraph();
    if (graph.getOutputCount() == 0) {
      throw error("it is damaged or not an ONNX model: it has no graph with an output");
    }
    long version =
        model.getOpsetImportList().stream()
            .filter(set -> isStandard(set.getDomain()))
            .mapToLong(set -> set.getVersion())
            .max()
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
    try (InputStream in = Files.newInputStream(file)) {
      return new OnnxModel(file, ModelProto.parseFrom(in));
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
    Set<String> weights =
        graph.getInitializerList().stream().map(TensorProto::getName).collect(Collectors.toSet());
    return graph.getInputList().stream()
        .filter(input -> !weights.contains(input.getName()))
        .map(this::input)
        .toList();
  }

  public List<String> outputs() {
    return graph.getOutputList().stream().map(ValueInfoProto::getName).toList();
  }

  /** A fault of this model, for the user. */
  public BadInputException error(String message) {
    return new BadInputException(file + ": " + message);
  }

  /** The one message that lists all that stands in the way. */
  public BadInputException cannotRun(List<String> faults) {
    return error("this model cannot run:\n  " + String.join("\n  ", faults));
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
    boolean float32 = type.getElemType() == TensorProto.DataType.FLOAT_VALUE;
    return new Input(input.getName(), shape, type.hasShape(), float32);
  }
}
