package merit.onnx;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import merit.compiler.network.Dataflow;
import merit.compiler.network.FlowTensor;
import merit.compiler.network.Launch;
import merit.compiler.network.Origin;
import merit.compiler.network.rewrite.Simplifier;
import merit.onnx.fixed.Encodings;
import merit.onnx.fixed.FixedKernel;
import merit.onnx.fixed.FixedTensor;
import merit.onnx.fixed.Quantizer;
import merit.onnx.fixed.Ranges;
import merit.onnx.layer.Buffer;
import merit.onnx.layer.Channels;
import merit.onnx.layer.Target;
import merit.onnx.layer.View;
import merit.onnx.model.Graph;
import merit.onnx.model.Importer;
import merit.onnx.model.OnnxModel;
import merit.onnx.model.Refusals;
import merit.ref.BadInputException;
import merit.ref.lang.KernelParser;
import merit.ref.tensor.ElementType;

/** From a model to a {@link Network}: lower, fuse, calibrate and quantise. */
public final class NetworkCompiler {
  private static final int LONGEST_NAME = 60;

  private final Graph graph;
  private final Target target;
  private final Masks masks;
  private final Arrangement arrangement;
  private final Refusals refusals = new Refusals();
  private final Map<Buffer, FlowTensor> variables = new HashMap<>();
  private final Set<String> names = new HashSet<>();

  private NetworkCompiler(Graph graph, Batch calibration, Target target) {
    this.graph = graph;
    this.target = target;
    masks = new Masks(graph, calibration, Arrangement.usedInputs(graph));
    arrangement = new Arrangement(masks.graph(), target);
  }

  /** Compiles for the shapes of {@code data}, with the scales that suit {@code calibration}. */
  public static Network compile(OnnxModel model, Batch data, Batch calibration, Target target) {
    Graph graph = Importer.lower(model, data.sample(0));
    for (String name : graph.frozen()) {
      if (data.varies(name)) {
        throw model.error("'" + name + "' is built into the kernels, so it cannot be a batch");
      }
    }
    try {
      requireWideEnough(graph, target);
      return new NetworkCompiler(graph, calibration, target).compile(calibration);
    } catch (BadInputException e) {
      throw model.error(String.valueOf(e.getMessage()));
    }
  }

  private static void requireWideEnough(Graph graph, Target target) {
    boolean typed =
        Stream.concat(
                graph.inputs().values().stream().map(View::buffer),
                graph.layers().stream().map(layer -> layer.store().buffer()))
            .map(Buffer::declared)
            .anyMatch(declared -> declared != null && !Port.isPlain(declared, Channels.NONE));
    if (!target.isWide() && (typed || target.quantizes())) {
      throw new BadInputException(
          "quantized tensors need --acc-bits %d or more, and --rescale yes"
              .formatted(Target.WIDE_BITS));
    }
  }

  private Network compile(Batch calibration) {
    Ranges ranges = Calibration.of(arrangement, masks, calibration, target);
    Encodings encodings = new Encodings(ranges, arrangement.types);
    List<FixedKernel> kernels = Quantizer.quantize(ranges, encodings);
    PlainPorts in = new PlainPorts(arrangement.inputs, true, encodings, target);
    PlainPorts out = new PlainPorts(arrangement.outputs, false, encodings, target);
    List<Port> inputs = ports(in.sites, true);
    List<Port> outputs = ports(out.sites, false);
    Dataflow layers =
        new Dataflow(tensors(inputs), launches("k", kernels), tensors(outputs), false);
    Network.Plain plain =
        new Network.Plain(
            ports(in.twins, true),
            launches("in", in.converters),
            launches("out", out.converters),
            ports(out.twins, false));
    if (!refusals.isEmpty()) {
      throw new BadInputException("this model cannot run:" + refusals);
    }
    return new Network(
        target.accBits(),
        Simplifier.simplify(layers, target.build()),
        layers,
        inputs,
        outputs,
        plain,
        List.copyOf(graph.frozen()),
        new Reference(graph, arrangement, ranges, encodings));
  }

  private List<Port> ports(Map<String, PlainPorts.Site> sites, boolean inputs) {
    List<Port> ports = new ArrayList<>();
    sites.forEach(
        (name, site) ->
            ports.add(
                new Port(
                    name,
                    site.place().shape(),
                    site.encoding(),
                    site.place().last(),
                    variable(
                        (inputs ? "in_" : "out_") + name.replaceAll("[^A-Za-z0-9]", "_"),
                        site.place().buffer(),
                        site.encoding().type()),
                    inputs ? null : Objects.requireNonNull(graph.outputs().get(name)).softmax(),
                    masks.floors().getOrDefault(name, Double.NEGATIVE_INFINITY))));
    return List.copyOf(ports);
  }

  private static List<FlowTensor> tensors(List<Port> ports) {
    return ports.stream().map(Port::tensor).distinct().toList();
  }

  private FlowTensor tensor(String name, FixedTensor tensor) {
    return tensor instanceof FixedTensor.Variable variable
        ? variable(name, variable.buffer(), variable.type())
        : FlowTensor.constant(fresh(name), ((FixedTensor.Known) tensor).values());
  }

  private FlowTensor variable(String name, Buffer buffer, ElementType type) {
    return variables.computeIfAbsent(
        buffer, unused -> FlowTensor.variable(fresh(name), type, buffer.elements()));
  }

  /** The names are also those of files, on systems that may ignore case or limit their length. */
  private String fresh(String wanted) {
    String name = wanted.substring(0, Math.min(wanted.length(), LONGEST_NAME));
    return names.add(name.toLowerCase(Locale.ROOT)) ? name : fresh("n" + names.size() + "_" + name);
  }

  /** The kernels go through the parser like any user's, which also checks the language's limits. */
  private List<Launch> launches(String prefix, List<FixedKernel> kernels) {
    List<Launch> launches = new ArrayList<>();
    for (int number = 0; number < kernels.size(); number++) {
      FixedKernel kernel = kernels.get(number);
      List<Origin> nodes = kernel.origins();
      String operator = nodes.get(0).operator().toLowerCase(Locale.ROOT);
      String name = String.format(Locale.ROOT, "%s%03d_%s", prefix, number, operator);
      String suffix = "_" + prefix + number;
      Map<String, FlowTensor> tensors = new LinkedHashMap<>();
      kernel.tensors().forEach((role, one) -> tensors.put(role, tensor(role + suffix, one)));
      try {
        String source = kernel.source();
        launches.add(
            new Launch(name, nodes, source, KernelParser.parse(name + ".merit", source), tensors));
      } catch (BadInputException e) {
        refusals.add(nodes.get(0), Refusals.withoutPosition(e));
      }
    }
    return List.copyOf(launches);
  }
}
