package merit.onnx;

import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import merit.onnx.fixed.Types;
import merit.onnx.layer.Buffer;
import merit.onnx.layer.ChannelBlocks;
import merit.onnx.layer.Channels;
import merit.onnx.layer.ChannelsLast;
import merit.onnx.layer.Encoding;
import merit.onnx.layer.Fusion;
import merit.onnx.layer.Layer;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.Reals;
import merit.onnx.layer.Target;
import merit.onnx.layer.View;
import merit.onnx.model.Graph;
import org.jspecify.annotations.Nullable;

/** A graph as it will run: its layers fused and laid out, and the buffer behind each port. */
final class Arrangement {
  /** The buffer that holds a port, in which one axis of the port's shape may have become last. */
  record Place(Buffer buffer, List<Integer> shape, Channels last) {

    /** The buffer with the axes that it has in memory. */
    View view() {
      int outer = buffer.elements() / last.count() / last.pitch();
      return new View(
          buffer, last.pitch() == 1 ? shape : List.of(outer, last.pitch(), last.count()));
    }
  }

  final Map<String, Place> inputs = new LinkedHashMap<>();
  final Map<String, Place> outputs = new LinkedHashMap<>();
  final List<Layer> layers;
  final Types types;
  final Target target;

  Arrangement(Graph graph, Target target) {
    this.target = target;
    List<Layer> fused = Fusion.fuse(graph.layers(), graph.outputBuffers(), target);
    Types before = new Types(fused, graph.outputBuffers(), target);
    // A port that is not bytes stays row-major, and so does what 16-bit sums read.
    Set<Buffer> followers = new HashSet<>();
    fused.forEach(layer -> followers.add(layer.store().buffer()));
    fused.stream().filter(l -> l.dot() != null).forEach(l -> followers.remove(l.read().buffer()));
    followers.removeAll(graph.outputBuffers());
    for (View input : graph.inputs().values()) {
      Layer copy = onlyCopy(fused, input.buffer(), graph.outputBuffers());
      if (copy != null && before.holdsBytes(copy.store().buffer())) {
        followers.add(input.buffer());
      }
    }
    ChannelsLast layout = new ChannelsLast(fused, before::holdsBytes, followers::contains);
    layers = new ArrayList<>(layout.layers());
    graph.outputs().forEach((name, value) -> outputs.put(name, place(value.view(), layout)));
    for (String name : usedInputs(graph)) {
      inputs.put(name, absorbed(place(Objects.requireNonNull(graph.inputs().get(name)), layout)));
    }
    types = new Types(layers, outputBuffers(), target);
    layers.replaceAll(
        l -> types.holdsBytes(l.read().buffer()) ? ChannelBlocks.of(l, target.build()) : l);
  }

  /** The inputs that the device reads. */
  static Set<String> usedInputs(Graph graph) {
    Set<Buffer> needed = new HashSet<>(graph.outputBuffers());
    graph.layers().forEach(layer -> layer.reads().forEach(read -> needed.add(read.buffer())));
    Map<String, View> used = new LinkedHashMap<>(graph.inputs());
    used.values().removeIf(view -> !needed.contains(view.buffer()));
    return used.keySet();
  }

  Set<Buffer> outputBuffers() {
    return outputs.values().stream().map(Place::buffer).collect(toSet());
  }

  /** One sample as the layers read it, rounded only where the model itself rounds. */
  Map<Buffer, Reals> sample(Batch batch, int number, Map<String, Double> floors) {
    Map<Buffer, Reals> sample = new HashMap<>();
    inputs.forEach(
        (name, place) -> {
          Reals given =
              batch.finite(name, number, floors.getOrDefault(name, Double.NEGATIVE_INFINITY));
          Reals placed = Reals.zeros(given.size(), true);
          Encoding declared = place.buffer.declared();
          for (int element = 0; element < given.size(); element++) {
            int at = place.last.movedLast(element);
            placed.set(
                at, declared == null ? given.at(element) : declared.rounded(given.at(element), at));
          }
          sample.put(place.buffer, placed);
        });
    return sample;
  }

  private static Place place(View view, ChannelsLast layout) {
    ChannelsLast.Moved moved = layout.place(view.buffer());
    return new Place(moved.buffer(), view.shape(), moved.axis());
  }

  /** The host rounds an input anyway, so a layer that does nothing else can go. */
  private Place absorbed(Place input) {
    Layer copy = onlyCopy(layers, input.buffer, outputBuffers());
    int elements = input.buffer.elements();
    if (copy == null
        || copy.read().leaves()
        || !copy.read().flat().equals(copy.store().flat())
        || copy.store().buffer().elements() != elements
        || LayerIndex.points(copy.parallel()) != elements) {
      return input;
    }
    layers.remove(copy);
    Place place = new Place(copy.store().buffer(), input.shape, input.last);
    return place.buffer.declared() == null ? absorbed(place) : place;
  }

  /** The layer without steps that is a buffer's only use, if there is one. */
  private static @Nullable Layer onlyCopy(List<Layer> layers, Buffer buffer, Set<Buffer> outputs) {
    List<Layer> readers =
        layers.stream()
            .filter(layer -> layer.reads().stream().anyMatch(read -> read.buffer() == buffer))
            .toList();
    boolean only = readers.size() == 1 && !outputs.contains(buffer);
    return only && readers.get(0).steps().isEmpty() ? readers.get(0) : null;
  }
}
