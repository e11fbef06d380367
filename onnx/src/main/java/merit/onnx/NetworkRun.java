package merit.onnx;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import merit.compiler.network.Figures;
import merit.compiler.network.NetworkEngine;
import merit.onnx.fixed.Format;
import merit.onnx.layer.View;
import merit.ref.BadInputException;
import merit.ref.tensor.FloatTensor;

/**
 * The result of running a batch through a network.
 *
 * @param outputs by name, with the samples one after another along the first axis
 * @param layers for each kernel, its figures summed over the samples
 * @param saturatedInputs how many input values did not fit their 16 bits
 */
public record NetworkRun(
    Map<String, FloatTensor> outputs, List<Figures> layers, long saturatedInputs) {

  /** The host only converts inputs and outputs; all between them stays in the engine's memory. */
  public static NetworkRun of(
      Network network, Batch batch, NetworkEngine engine, IntConsumer samplesDone) {
    List<Figures> layers =
        new ArrayList<>(Collections.nCopies(network.launches().size(), Figures.NONE));
    Map<String, FloatTensor> outputs = new LinkedHashMap<>();
    for (Network.Port port : network.outputs()) {
      List<Integer> shape = port.shape(batch.size());
      outputs.put(port.name(), new FloatTensor(shape, new float[View.elements(shape)]));
    }
    long saturated = 0;
    engine.write(0, network.weights().data());
    for (int sample = 0; sample < batch.size(); sample++) {
      for (Network.Port port : network.inputs()) {
        saturated += send(batch.finite(port.name(), sample), port, engine);
      }
      for (int layer = 0; layer < layers.size(); layer++) {
        layers.set(layer, layers.get(layer).plus(engine.run(network.launches().get(layer))));
      }
      for (Network.Port port : network.outputs()) {
        float[] values = receive(port, engine);
        float[] all = output(outputs, port.name()).data();
        System.arraycopy(values, 0, all, sample * values.length, values.length);
      }
      samplesDone.accept(sample + 1);
    }
    return new NetworkRun(outputs, List.copyOf(layers), saturated);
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

  /** Returns how many values saturated. */
  private static long send(FloatTensor input, Network.Port port, NetworkEngine engine) {
    if (!input.shape().equals(port.shape())) {
      throw new BadInputException(
          "'%s' was compiled as %s, but its data is %s"
              .formatted(port.name(), port.shape(), input.shape()));
    }
    short[] fixed = new short[input.data().length];
    long saturated = 0;
    for (int at = 0; at < fixed.length; at++) {
      fixed[at] = Format.toShort(input.data()[at], port.fraction());
      saturated += fixed[at] == Format.scale(input.data()[at], port.fraction()) ? 0 : 1;
    }
    engine.write(port.offset(), fixed);
    return saturated;
  }

  private static float[] receive(Network.Port port, NetworkEngine engine) {
    short[] fixed = engine.read(port.offset(), View.elements(port.shape()));
    float[] values = new float[fixed.length];
    for (int at = 0; at < values.length; at++) {
      values[at] = Math.scalb((float) fixed[at], -port.fraction());
    }
    if (port.softmax() != null) {
      port.softmax().applyTo(values);
    }
    return values;
  }
}
