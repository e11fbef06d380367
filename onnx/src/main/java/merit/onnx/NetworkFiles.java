package merit.onnx;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import merit.compiler.CompiledKernel;
import merit.compiler.network.Launch;
import merit.compiler.network.plan.NetworkImage;
import merit.compiler.network.plan.NetworkPlanner;
import merit.onnx.layer.Channels;
import merit.onnx.layer.Encoding;
import merit.onnx.model.Softmax;
import merit.ref.contract.BuildConfig;
import merit.ref.host.KernelImage;
import merit.ref.host.ListCommand;
import org.jspecify.annotations.Nullable;

/**
 * What a host needs to run a network: its kernel images, its weights and its memory plan. The ports
 * and layers are the plain ones, which a host runs one by one. The native ports and the command
 * list are added for hosts that know them.
 */
public final class NetworkFiles {
  static final int VERSION = 1;

  final Network network;
  final BuildConfig build;
  final int weightsChecksum;
  final NetworkImage memory;

  /** The network's launches, with the converters of the plain ports around them. */
  final List<Launch> layers = new ArrayList<>();

  private final Map<String, CompiledKernel> kernels = new HashMap<>();
  private final byte[] weights;

  public NetworkFiles(Network network, NetworkPlanner planner, NetworkPlanner.Progress progress) {
    this.network = network;
    build = planner.build();
    Network.Plain plain = network.plain();
    Stream.of(plain.before(), network.launches(), plain.after()).forEach(layers::addAll);
    Network.requireFit(layers, planner);
    memory = network.plan(planner, progress).image(plain.before(), plain.after());
    List<CompiledKernel> compiled = planner.oneByOne(network.flow().with(layers), progress);
    compiled.forEach(kernel -> kernels.put(layers.get(kernels.size()).name(), kernel));
    weights = memory.layout().constants();
    CRC32 checksum = new CRC32();
    checksum.update(weights);
    weightsChecksum = (int) checksum.getValue();
  }

  /** The contents by file name. {@code name} must be a C identifier. */
  public Map<String, byte[]> named(String name) {
    ByteArrayOutputStream images = new ByteArrayOutputStream();
    layers.forEach(launch -> images.writeBytes(image(launch).bytes()));
    Map<String, byte[]> files = new LinkedHashMap<>();
    files.put(name + ".h", new NetworkHeader(this, name).text().getBytes(UTF_8));
    files.put(name + ".bin", images.toByteArray());
    files.put(name + ".weights", weights);
    files.put(name + ".list", memory.list().bytes());
    files.put(name + ".plan.json", (plan().toPrettyString() + "\n").getBytes(UTF_8));
    return files;
  }

  KernelImage image(Launch launch) {
    CompiledKernel compiled = Objects.requireNonNull(kernels.get(launch.name()));
    return new KernelImage(compiled.kernel(), compiled.descriptor());
  }

  /** In the order in which the driver takes addresses. */
  List<Long> offsets(Launch launch) {
    return launch.kernel().tensors().stream()
        .map(launch::tensor)
        .map(memory.layout()::offset)
        .toList();
  }

  long offset(Port port) {
    return memory.layout().offset(port.tensor());
  }

  private ObjectNode plan() {
    ObjectMapper json = new ObjectMapper();
    ObjectNode plan =
        json.createObjectNode()
            .put("formatVersion", VERSION)
            .put("build", build.flags())
            .put("memoryBytes", memory.memoryBytes())
            .put("weightBytes", weights.length)
            .put("weightCrc32", Integer.toUnsignedLong(weightsChecksum));
    Network.Plain plain = network.plain();
    plan.set("inputs", json.valueToTree(plain.inputs().stream().map(this::plain).toList()));
    plan.set("outputs", json.valueToTree(plain.outputs().stream().map(this::plain).toList()));
    plan.set("frozenInputs", json.valueToTree(network.frozen()));
    ArrayNode rows = plan.putArray("layers");
    int imageOffset = 0;
    for (Launch launch : layers) {
      int imageBytes = image(launch).bytes().length;
      ObjectNode layer = rows.addObject().put("name", launch.name());
      layer.put("imageOffset", imageOffset).put("imageBytes", imageBytes);
      layer.set("offsets", json.valueToTree(offsets(launch)));
      layer.set("nodes", json.valueToTree(launch.nodes()));
      imageOffset += imageBytes;
    }
    ObjectNode own = plan.putObject("native");
    own.put("firstLayer", plain.before().size()).put("layers", network.launches().size());
    own.set("inputs", json.valueToTree(network.inputs().stream().map(this::own).toList()));
    own.set("outputs", json.valueToTree(network.outputs().stream().map(this::own).toList()));
    ObjectNode list = plan.putObject("list");
    list.put("offset", memory.listOffset()).put("bytes", memory.list().bytes().length);
    list.set(
        "kernels",
        json.valueToTree(memory.list().runs().stream().map(ListCommand.Run::name).toList()));
    return plan;
  }

  private PlainPort plain(Port port) {
    return new PlainPort(
        port.name(), port.shape(), port.encoding().fraction(), offset(port), port.softmax());
  }

  NativePort own(Port port) {
    Encoding encoding = port.encoding();
    List<Integer> channels = IntStream.range(0, encoding.channels().count()).boxed().toList();
    return new NativePort(
        port.name(),
        offset(port),
        encoding.type().toString(),
        port.last(),
        encoding.channels(),
        channels.stream().map(encoding::scale).toList(),
        channels.stream().map(encoding::zero).toList());
  }

  /** Its components are keys of the plan. */
  record PlainPort(
      String name, List<Integer> shape, int fraction, long offset, @Nullable Softmax softmax) {}

  /** Its components are keys of the plan. */
  record NativePort(
      String name,
      long offset,
      String type,
      Channels last,
      Channels channels,
      List<Double> scales,
      List<Integer> zeros) {}
}
