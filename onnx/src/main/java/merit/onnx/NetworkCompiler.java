package merit.onnx;

import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import merit.compiler.network.Launch;
import merit.compiler.network.Origin;
import merit.onnx.fixed.FixedKernel;
import merit.onnx.fixed.FixedTensor;
import merit.onnx.fixed.Format;
import merit.onnx.fixed.Quantizer;
import merit.onnx.fixed.Ranges;
import merit.onnx.layer.Buffer;
import merit.onnx.layer.Evaluator;
import merit.onnx.layer.Fusion;
import merit.onnx.layer.Layer;
import merit.onnx.layer.View;
import merit.onnx.model.Graph;
import merit.onnx.model.Importer;
import merit.onnx.model.OnnxModel;
import merit.onnx.model.Softmax;
import merit.ref.BadInputException;
import merit.ref.lang.KernelParser;
import org.jspecify.annotations.Nullable;

/** From a model to a {@link Network}: lower, fuse, calibrate, quantise and plan the memory. */
public final class NetworkCompiler {
  private final OnnxModel model;
  private final Graph graph;
  private final Set<Buffer> outputs;
  private final List<Layer> layers;

  /** The inputs that the device reads. */
  private final Map<String, View> inputs;

  private NetworkCompiler(OnnxModel model, Graph graph) {
    this.model = model;
    this.graph = graph;
    outputs = graph.outputs().values().stream().map(v -> v.view().buffer()).collect(toSet());
    layers = Fusion.fuse(graph.layers(), outputs);
    Set<Buffer> needed = new HashSet<>(outputs);
    layers.forEach(layer -> layer.reads().forEach(read -> needed.add(read.buffer())));
    inputs = new LinkedHashMap<>(graph.inputs());
    inputs.values().removeIf(view -> !needed.contains(view.buffer()));
  }

  /** Compiles for the shapes of {@code data}, with the scales that suit {@code calibration}. */
  public static Network compile(OnnxModel model, Batch data, Batch calibration, int accBits) {
    Graph graph = Importer.lower(model, data.sample(0));
    for (String name : graph.frozen()) {
      if (data.varies(name)) {
        throw model.error("'" + name + "' is built into the kernels, so it cannot be a batch");
      }
    }
    return new NetworkCompiler(model, graph).compile(calibration, new Format(accBits));
  }

  private Network compile(Batch calibration, Format format) {
    Quantizer quantizer = new Quantizer(calibrate(calibration, format), format);
    List<FixedKernel> kernels = quantizer.quantize(layers);
    MemoryPlan plan =
        new MemoryPlan(kernels, inputs.values().stream().map(View::buffer).toList(), outputs);
    List<Network.Port> in = new ArrayList<>();
    inputs.forEach((name, view) -> in.add(port(name, view, null, quantizer, plan)));
    List<Network.Port> out = new ArrayList<>();
    graph
        .outputs()
        .forEach((name, v) -> out.add(port(name, v.view(), v.softmax(), quantizer, plan)));
    return new Network(
        format.accBits(),
        launches(kernels, plan),
        List.copyOf(in),
        List.copyOf(out),
        plan.weights(),
        plan.bytes(),
        List.copyOf(graph.frozen()));
  }

  private Ranges calibrate(Batch calibration, Format format) {
    try {
      Ranges ranges = new Ranges(layers, outputs, format);
      for (int sample = 0; sample < calibration.size(); sample++) {
        Map<Buffer, double[]> values = new HashMap<>();
        for (Map.Entry<String, View> input : inputs.entrySet()) {
          float[] data = calibration.finite(input.getKey(), sample).data();
          values.put(input.getValue().buffer(), Evaluator.widen(data));
        }
        ranges.observe(values);
      }
      graph.outputs().forEach((name, value) -> ranges.requireResolved(name, value.view().buffer()));
      return ranges;
    } catch (BadInputException e) {
      throw model.error(String.valueOf(e.getMessage()));
    }
  }

  private static Network.Port port(
      String name, View view, @Nullable Softmax softmax, Quantizer quantizer, MemoryPlan plan) {
    FixedTensor tensor = quantizer.tensor(view.buffer());
    return new Network.Port(name, view.shape(), tensor.fraction(), plan.offset(tensor), softmax);
  }

  /** The kernels go through the parser like any user's, which also checks the language's limits. */
  private List<Launch> launches(List<FixedKernel> kernels, MemoryPlan plan) {
    List<Launch> launches = new ArrayList<>();
    List<String> faults = new ArrayList<>();
    for (int number = 0; number < kernels.size(); number++) {
      FixedKernel kernel = kernels.get(number);
      String operator = kernel.origins().get(0).operator().toLowerCase(Locale.ROOT);
      String name = String.format(Locale.ROOT, "k%03d_%s", number, operator);
      List<Origin> nodes = kernel.origins();
      Map<String, Long> offsets = new LinkedHashMap<>();
      kernel.tensors().forEach((role, tensor) -> offsets.put(role, plan.offset(tensor)));
      try {
        String source = kernel.source();
        launches.add(
            new Launch(name, nodes, source, KernelParser.parse(name + ".merit", source), offsets));
      } catch (BadInputException e) {
        faults.add(
            "node " + nodes.get(0) + ": " + String.valueOf(e.getMessage()).split("\n", 2)[0]);
      }
    }
    if (!faults.isEmpty()) {
      throw model.cannotRun(faults);
    }
    return List.copyOf(launches);
  }
}
