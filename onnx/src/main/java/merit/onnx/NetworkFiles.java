package merit.onnx;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import merit.compiler.CompiledKernel;
import merit.compiler.network.Launch;
import merit.onnx.layer.Channels;
import merit.onnx.layer.Encoding;
import merit.onnx.model.Softmax;
import merit.ref.contract.BuildConfig;
import merit.ref.host.KernelImage;
import org.jspecify.annotations.Nullable;

/**
 * What a host needs to run a network: its kernel images, its weights and its memory plan. The ports
 * and layers are those of the plain program. The native ones are added for hosts that know them.
 */
public final class NetworkFiles {
  static final int VERSION = 1;

  final Network network;
  final BuildConfig build;
  final int weightsChecksum;
  private final Map<String, CompiledKernel> kernels;
  private final byte[] weights;

  /** The kernels are those of the network's plain program. */
  public NetworkFiles(Network network, Map<String, CompiledKernel> kernels, BuildConfig build) {
    this.network = network;
    this.kernels = kernels;
    this.build = build;
    weights = network.weights().toBytes();
    CRC32 checksum = new CRC32();
    checksum.update(weights);
    weightsChecksum = (int) checksum.getValue();
  }

  /** The contents by file name. {@code name} must be a C identifier. */
  public Map<String, byte[]> named(String name) {
    ByteArrayOutputStream images = new ByteArrayOutputStream();
    network.plain().launches().forEach(launch -> images.writeBytes(image(launch).bytes()));
    Map<String, byte[]> files = new LinkedHashMap<>();
    files.put(name + ".h", new NetworkHeader(this, name).text().getBytes(UTF_8));
    files.put(name + ".bin", images.toByteArray());
    files.put(name + ".weights", weights);
    files.put(name + ".plan.json", (plan().toPrettyString() + "\n").getBytes(UTF_8));
    return files;
  }

  KernelImage image(Launch launch) {
    CompiledKernel compiled = Objects.requireNonNull(kernels.get(launch.name()));
    return new KernelImage(compiled.kernel(), compiled.descriptor());
  }

  /** In the order in which the driver takes addresses. */
  static List<Long> offsets(Launch launch) {
    return launch.kernel().tensors().stream().map(tensor -> launch.offset(tensor.name())).toList();
  }

  /** The converters of the inputs come before it. */
  long firstNativeLayer() {
    return network.inputs().stream().filter(port -> !port.isPlain()).count();
  }

  private ObjectNode plan() {
    ObjectMapper json = new ObjectMapper();
    ObjectNode plan =
        json.createObjectNode()
            .put("formatVersion", VERSION)
            .put("build", build.flags())
            .put("memoryBytes", network.memoryBytes())
            .put("weightBytes", weights.length)
            .put("weightCrc32", Integer.toUnsignedLong(weightsChecksum));
    Program plain = network.plain();
    plan.set("inputs", json.valueToTree(plain.inputs().stream().map(PlainPort::of).toList()));
    plan.set("outputs", json.valueToTree(plain.outputs().stream().map(PlainPort::of).toList()));
    plan.set("frozenInputs", json.valueToTree(network.frozen()));
    ArrayNode layers = plan.putArray("layers");
    int imageOffset = 0;
    for (Launch launch : plain.launches()) {
      int imageBytes = image(launch).bytes().length;
      ObjectNode layer = layers.addObject().put("name", launch.name());
      layer.put("imageOffset", imageOffset).put("imageBytes", imageBytes);
      layer.set("offsets", json.valueToTree(offsets(launch)));
      layer.set("nodes", json.valueToTree(launch.nodes()));
      imageOffset += imageBytes;
    }
    ObjectNode own = plan.putObject("native");
    own.put("firstLayer", firstNativeLayer()).put("layers", network.launches().size());
    own.set("inputs", json.valueToTree(network.inputs().stream().map(NativePort::of).toList()));
    own.set("outputs", json.valueToTree(network.outputs().stream().map(NativePort::of).toList()));
    return plan;
  }

  /** Its components are keys of the plan. */
  record PlainPort(
      String name, List<Integer> shape, int fraction, long offset, @Nullable Softmax softmax) {
    static PlainPort of(Port port) {
      return new PlainPort(
          port.name(), port.shape(), port.encoding().fraction(), port.offset(), port.softmax());
    }
  }

  /** Its components are keys of the plan. */
  record NativePort(
      String name,
      long offset,
      String type,
      Channels last,
      Channels channels,
      List<Double> scales,
      List<Integer> zeros) {
    static NativePort of(Port port) {
      Encoding encoding = port.encoding();
      List<Integer> channels = IntStream.range(0, encoding.channels().count()).boxed().toList();
      return new NativePort(
          port.name(),
          port.offset(),
          encoding.type().toString(),
          port.last(),
          encoding.channels(),
          channels.stream().map(encoding::scale).toList(),
          channels.stream().map(encoding::zero).toList());
    }
  }
}
