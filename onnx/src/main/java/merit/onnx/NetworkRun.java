package merit.onnx;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntConsumer;
import merit.compiler.network.Figures;
import merit.compiler.network.NetworkEngine;
import merit.onnx.check.OutputError;
import merit.onnx.layer.Reals;
import merit.onnx.layer.View;
import merit.ref.tensor.FloatTensor;

/**
 * The result of running a batch through a network.
 *
 * @param outputs by name, with the samples one after another along the first axis
 * @param layers for each kernel, its figures summed over the samples
 * @param saturatedInputs how many input values did not fit their type
 * @param errors how far each output is from the model's evaluation in floating point
 * @param inaccuracies for each output whose error is large, a line that says so and why
 */
public record NetworkRun(
    Map<String, FloatTensor> outputs,
    List<Figures> layers,
    long saturatedInputs,
    long memoryBytes,
    Map<String, OutputError> errors,
    List<String> inaccuracies) {

  public static NetworkRun of(
      Network network, Batch batch, NetworkEngine engine, IntConsumer samplesDone) {
    return of(network, batch, batch.size(), engine, samplesDone);
  }

  /** Runs the first sample for its figures alone. */
  public static List<Figures> once(Network network, Batch batch, NetworkEngine engine) {
    network.inputs().forEach(port -> port.send(batch, 0, engine));
    return engine.run();
  }

  /** The host only converts inputs and outputs; all between them stays in the engine's memory. */
  public static NetworkRun of(
      Network network, Batch batch, int samples, NetworkEngine engine, IntConsumer samplesDone) {
    List<Figures> layers =
        new ArrayList<>(Collections.nCopies(network.launches().size(), Figures.NONE));
    Map<String, FloatTensor> outputs = new LinkedHashMap<>();
    for (Port port : network.outputs()) {
      List<Integer> shape = port.shape(samples);
      outputs.put(port.name(), new FloatTensor(shape, new float[View.elements(shape)]));
    }
    Reference reference = network.reference();
    Reference.Comparison comparison = reference.new Comparison();
    long saturated = 0;
    for (int sample = 0; sample < samples; sample++) {
      for (Port port : network.inputs()) {
        long clipped = port.send(batch, sample, engine);
        saturated += reference.rounds(port) ? 0 : clipped;
      }
      List<Figures> figures = engine.run();
      for (int layer = 0; layer < layers.size(); layer++) {
        layers.set(layer, layers.get(layer).plus(figures.get(layer)));
      }
      Map<String, Reals> received = new HashMap<>();
      for (Port port : network.outputs()) {
        Reals values = port.receive(engine);
        received.put(port.name(), values);
        float[] all = output(outputs, port.name()).data();
        for (int element = 0; element < values.size(); element++) {
          all[sample * values.size() + element] = (float) values.at(element);
        }
      }
      comparison.add(batch, sample, received);
      samplesDone.accept(sample + 1);
    }
    Map<String, OutputError> errors = comparison.errors();
    return new NetworkRun(
        outputs,
        List.copyOf(layers),
        saturated,
        engine.memoryBytes(),
        errors,
        inaccuracies(network, batch, errors));
  }

  private static List<String> inaccuracies(
      Network network, Batch batch, Map<String, OutputError> errors) {
    Reference reference = network.reference();
    Map<Integer, String> causes = new HashMap<>();
    List<String> lines = new ArrayList<>();
    errors.forEach(
        (name, error) -> {
          if (error.isLarge(reference.hasBytes())) {
            String cause =
                causes.computeIfAbsent(error.sample(), n -> reference.diagnose(network, batch, n));
            lines.add(
                String.format(
                    Locale.ROOT,
                    "output '%s' is off by up to %.3g %% of a channel's range; %s",
                    name,
                    100 * error.largest(),
                    cause));
          }
        });
    return lines;
  }

  public FloatTensor output(String name) {
    return output(outputs, name);
  }

  public Figures total() {
    return layers.stream().reduce(Figures.NONE, Figures::plus);
  }

  private static FloatTensor output(Map<String, FloatTensor> outputs, String name) {
    FloatTensor tensor = outputs.get(name);
    if (tensor == null) {
      throw new IllegalArgumentException("no output " + name + " among " + outputs.keySet());
    }
    return tensor;
  }
}
