package merit.onnx;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import merit.compiler.network.Launch;
import merit.compiler.network.Origin;
import merit.onnx.fixed.Encodings;
import merit.onnx.fixed.FixedKernel;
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

/** From a model to a {@link Network}: lower, fuse, calibrate, quantise and plan the memory. */
public final class NetworkCompiler {
  private final Graph graph;
  private final Target target;
  private final Masks masks;
  private final Arrangement arrangement;
  private final Refusals refusals = new Refusals();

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
    MemoryPlan plan = new MemoryPlan(in, kernels, out);

    List<Launch> launches = launches("k", kernels, plan);
    List<Launch> converted =
        Stream.of(
                launches("in", in.converters, plan),
                launches,
                launches("out", out.converters, plan))
            .flatMap(List::stream)
            .toList();
    if (!refusals.isEmpty()) {
      throw new BadInputException("this model cannot run:" + refusals);
    }
    return new Network(
        target.accBits(),
        new Program(ports(in.sites, true, plan), launches, ports(out.sites, false, plan)),
        new Program(ports(in.twins, true, plan), converted, ports(out.twins, false, plan)),
        plan.weights(),
        plan.bytes(),
        List.copyOf(graph.frozen()),
        new Reference(graph, arrangement, ranges, encodings));
  }

  private List<Port> ports(Map<String, PlainPorts.Site> sites, boolean inputs, MemoryPlan plan) {
    List<Port> ports = new ArrayList<>();
    sites.forEach(
        (name, site) ->
            ports.add(
                new Port(
                    name,
                    site.place().shape(),
                    site.encoding(),
                    site.place().last(),
                    plan.offset(site.place().buffer()),
                    inputs ? null : Objects.requireNonNull(graph.outputs().get(name)).softmax(),
                    masks.floors().getOrDefault(name, Double.NEGATIVE_INFINITY))));
    return List.copyOf(ports);
  }

  /** The kernels go through the parser like any user's, which also checks the language's limits. */
  private List<Launch> launches(String prefix, List<FixedKernel> kernels, MemoryPlan plan) {
    List<Launch> launches = new ArrayList<>();
    for (int number = 0; number < kernels.size(); number++) {
      FixedKernel kernel = kernels.get(number);
      List<Origin> nodes = kernel.origins();
      String operator = nodes.get(0).operator().toLowerCase(Locale.ROOT);
      String name = String.format(Locale.ROOT, "%s%03d_%s", prefix, number, operator);
      Map<String, Long> offsets = new LinkedHashMap<>();
      kernel.tensors().forEach((role, tensor) -> offsets.put(role, plan.offset(tensor)));
      try {
        String source = kernel.source();
        launches.add(
            new Launch(name, nodes, source, KernelParser.parse(name + ".merit", source), offsets));
      } catch (BadInputException e) {
        refusals.add(nodes.get(0), Refusals.withoutPosition(e));
      }
    }
    return List.copyOf(launches);
  }
}
