package merit.onnx;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import merit.compiler.network.Origin;
import merit.onnx.fixed.Encodings;
import merit.onnx.fixed.FixedKernel;
import merit.onnx.fixed.Quantizer;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Channels;
import merit.onnx.layer.Encoding;
import merit.onnx.layer.Layer;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.Target;
import merit.onnx.layer.View;

/**
 * Gives each port a twin that is row-major int16 with one binary point, which any host can use, and
 * a kernel that converts between the two. A port that is plain already is its own twin.
 */
final class PlainPorts {
  /** A port before it has a tensor. */
  record Site(Arrangement.Place place, Encoding encoding) {}

  final Map<String, Site> sites = new LinkedHashMap<>();
  final Map<String, Site> twins = new LinkedHashMap<>();
  final List<FixedKernel> converters = new ArrayList<>();

  PlainPorts(
      Map<String, Arrangement.Place> places, boolean inputs, Encodings encodings, Target target) {
    places.forEach(
        (name, place) -> {
          Site site = new Site(place, encodings.of(place.buffer()));
          sites.put(name, site);
          if (Port.isPlain(site.encoding, place.last())) {
            twins.put(name, site);
            return;
          }
          View view = View.variable(place.shape());
          Site twin =
              new Site(
                  new Arrangement.Place(view.buffer(), place.shape(), Channels.NONE),
                  encodings.plain(place.buffer()));
          twins.put(name, twin);
          converters.add(convert(name, inputs ? twin : site, inputs ? site : twin, target));
        });
  }

  private static FixedKernel convert(String name, Site from, Site to, Target target) {
    Channels last = from.place.last().pitch() == 1 ? to.place.last() : from.place.last();

    List<LayerIndex> all = LayerIndex.over(to.place.shape());
    int axis = Channels.all(View.variable(to.place.shape())).indexOf(last);
    all = all.stream().filter(index -> index.extent() > 1).toList();
    if (last.pitch() != 1 && axis < 0) {
      // A reshape lies between the port and the layer that wanted this axis last.
      int outer = to.place.buffer().elements() / last.count() / last.pitch();
      all = LayerIndex.over(List.of(outer, last.count(), last.pitch()));
      axis = 1;
    }
    Layer copy =
        new Layer(
            List.of(new Origin(name, "Convert")),
            all,
            along(from.place, all, axis),
            List.of(),
            along(to.place, all, axis));
    return Quantizer.convert(copy, from.encoding, to.encoding, target);
  }

  private static BufferAccess along(Arrangement.Place place, List<LayerIndex> indices, int axis) {
    List<LayerIndex> order = new ArrayList<>(indices);
    if (place.last().pitch() != 1) {
      order.add(order.remove(axis));
    }
    return new View(place.buffer(), LayerIndex.extents(order)).along(order);
  }
}
