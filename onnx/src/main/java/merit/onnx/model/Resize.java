package merit.onnx.model;

import static merit.onnx.model.Node.require;

import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import merit.onnx.layer.View;
import merit.ref.kernel.Limits;

/**
 * Resize and Upsample. Coordinates are rounded as ONNX Runtime's are, since ties depend on that.
 */
final class Resize {
  static final String ATTRIBUTES =
      "antialias axes cubic_coeff_a exclude_outside extrapolation_value mode=nearest|linear|cubic"
          + " nearest_mode=round_prefer_floor|round_prefer_ceil|floor|ceil"
          + " keep_aspect_ratio_policy=stretch|not_larger|not_smaller"
          + " coordinate_transformation_mode=half_pixel|half_pixel_symmetric|pytorch_half_pixel"
          + "|align_corners|asymmetric|tf_half_pixel_for_nn|tf_crop_and_resize";
  private static final int WITH_COORDINATE_MODES = 11;

  /** One axis; a crop runs from {@code start} to {@code end} as shares of it. */
  private record Axis(int from, int to, float scale, float start, float end) {}

  private final Node node;
  private final boolean old;
  private final String transform;
  private final boolean crops;

  private Resize(Node node) {
    this.node = node;
    old = node.operator().equals("Upsample") || node.opset() < WITH_COORDINATE_MODES;
    transform =
        node.attributes.text("coordinate_transformation_mode", old ? "asymmetric" : "half_pixel");
    crops = transform.equals("tf_crop_and_resize");
  }

  static View of(Node node) {
    View input = node.input(0);
    require(input.buffer().elements() > 0, "it reads an empty tensor");
    Resize resize = new Resize(node);
    Map<Integer, List<Map<Integer, Double>>> blends = new HashMap<>();
    resize
        .axes(input)
        .forEach(
            (number, axis) ->
                blends.put(
                    number,
                    IntStream.range(0, axis.to).mapToObj(at -> resize.blend(axis, at)).toList()));
    View result = Resampling.of(node, input, blends);
    double outside = node.likeInput(node.attributes.real("extrapolation_value", 0));
    if (!resize.crops || outside == 0 || result.buffer().elements() == 0) {
      return result;
    }
    View fill = View.scalar(0);
    for (Map.Entry<Integer, List<Map<Integer, Double>>> axis : blends.entrySet()) {
      double[] empty = axis.getValue().stream().mapToDouble(row -> row.isEmpty() ? 1 : 0).toArray();
      View flags = View.constant(List.of(empty.length), empty);
      fill =
          Constants.map(
              List.of(fill, Elementwise.startingAt(axis.getKey(), flags, input.rank())),
              v -> v[1] == 1 ? outside : v[0]);
    }
    return Elementwise.add(node, result, fill);
  }

  /** The axes that change. */
  private Map<Integer, Axis> axes(View input) {
    List<Integer> numbers =
        node.attributes.has("axes")
            ? Node.axes(Node.wholes(node.attributes.numbers("axes")), input.rank())
            : Reductions.axesFrom(0, input);
    int count = numbers.size();
    double[] scales = scales();
    List<Integer> sizes = old ? List.of() : node.wholeSettings("sizes", 3);
    double[] region = crops ? node.settings("roi", 1) : new double[2 * count];
    require(
        (sizes.isEmpty() ? scales.length : sizes.size()) == count && region.length == 2 * count,
        "its scales, sizes or roi do not have one value for each axis");
    String policy = node.attributes.text("keep_aspect_ratio_policy", "stretch");
    DoubleSummaryStatistics ratios =
        IntStream.range(0, sizes.size())
            .mapToDouble(n -> (float) sizes.get(n) / input.length(numbers.get(n)))
            .summaryStatistics();
    Map<Integer, Axis> axes = new HashMap<>();
    for (int n = 0; n < count; n++) {
      int from = input.length(numbers.get(n));
      float scale = sizes.isEmpty() ? (float) scales[n] : (float) sizes.get(n) / from;
      int to = sizes.isEmpty() ? Node.whole(Math.floor(scale * from)) : sizes.get(n);
      if (!sizes.isEmpty() && !policy.equals("stretch")) {
        scale = (float) (policy.equals("not_larger") ? ratios.getMin() : ratios.getMax());
        to = Math.round(scale * from);
      }
      require(to > 0 && to <= Limits.EXTENT, "it would make an axis " + to + " long");
      require(
          !transform.equals("align_corners")
              || !sizes.isEmpty()
              || scale >= 1
              || to == scale * from,
          "ONNX's own tests and ONNX Runtime disagree on align_corners with a scale that shrinks"
              + " an axis to a fraction; give sizes instead");
      Axis axis = new Axis(from, to, scale, (float) region[n], (float) region[count + n]);
      if (scale != 1 || (crops && (axis.start != 0 || axis.end != 1))) {
        axes.put(numbers.get(n), axis);
      }
    }
    return axes;
  }

  private double[] scales() {
    Attributes given = node.attributes;
    return given.has("height_scale")
        ? new double[] {1, 1, given.real("height_scale", 1), given.real("width_scale", 1)}
        : node.settings("scales", old ? 1 : 2);
  }

  /** Where a new place lies among the old ones. */
  private float source(Axis axis, int place) {
    float centred = (place + 0.5f) / axis.scale - 0.5f;
    float last = axis.from - 1f;
    return switch (transform) {
      case "asymmetric" -> place / axis.scale;
      case "pytorch_half_pixel" -> axis.to > 1 ? centred : 0;
      case "tf_half_pixel_for_nn" -> (place + 0.5f) / axis.scale;
      case "align_corners" -> axis.to > 1 ? place * last / (axis.to - 1) : 0;
      case "half_pixel_symmetric" ->
          (float)
              (axis.from / 2f * (1 - axis.to / (axis.scale * axis.from))
                  + (place + 0.5) / axis.scale
                  - 0.5);
      case "tf_crop_and_resize" ->
          axis.to > 1
              ? axis.start * last + place * (axis.end - axis.start) * last / (axis.to - 1)
              : (axis.start + axis.end) * last / 2;
      default -> centred;
    };
  }

  private Map<Integer, Double> blend(Axis axis, int place) {
    double source = source(axis, place);
    String mode = node.attributes.text("mode", "nearest");
    IntUnaryOperator inside = at -> Math.max(0, Math.min(axis.from - 1, at));
    if (crops && !(source >= 0 && source <= axis.from - 1)) {
      return Map.of();
    } else if (mode.equals("nearest")) {
      return Map.of(inside.applyAsInt((int) nearest(source, axis)), 1.0);
    }
    boolean cubic = mode.equals("cubic");
    double stretch = node.attributes.flag("antialias") ? Math.min(1, axis.scale) : 1;
    double reach = (cubic ? 2 : 1) / stretch;
    Map<Integer, Double> weights = new TreeMap<>();
    for (int at = (int) Math.ceil(source - reach); at <= source + reach; at++) {
      double distance = Math.abs(at - source) * stretch;
      double weight = cubic ? cubic(distance) : Math.max(0, 1 - distance);
      boolean excluded = node.attributes.flag("exclude_outside") && inside.applyAsInt(at) != at;
      if (weight != 0 && !excluded) {
        weights.merge(inside.applyAsInt(at), weight, Double::sum);
      }
    }
    double total = weights.values().stream().mapToDouble(weight -> weight).sum();
    weights.replaceAll((at, weight) -> weight / total);
    return weights;
  }

  private double nearest(double source, Axis axis) {
    String usual = !old ? "round_prefer_floor" : axis.scale < 1 ? "ceil" : "floor";
    return switch (node.attributes.text("nearest_mode", usual)) {
      case "floor" -> Math.floor(source);
      case "ceil" -> Math.ceil(source);
      case "round_prefer_ceil" -> Math.floor(source + 0.5);
      default -> Math.ceil(source - 0.5);
    };
  }

  private double cubic(double d) {
    double a = node.attributes.real("cubic_coeff_a", -0.75);
    if (d <= 1) {
      return ((a + 2) * d - (a + 3)) * d * d + 1;
    }
    return d < 2 ? a * (((d - 5) * d + 8) * d - 4) : 0;
  }
}
