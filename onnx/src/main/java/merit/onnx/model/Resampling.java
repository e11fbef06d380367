package merit.onnx.model;

import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import merit.onnx.layer.BufferAccess;
import merit.onnx.layer.Encoding;
import merit.onnx.layer.LayerIndex;
import merit.onnx.layer.LayerStep;
import merit.onnx.layer.Subscript;
import merit.onnx.layer.View;
import merit.ref.tensor.ElementType;

/**
 * Makes each place along an axis a known blend of the old places. Subscripts are affine, so the new
 * axis is cut into blocks, each of which reads a window that moves on by a whole step. The blends
 * are then a banded matrix, and the cut is the one with the narrowest band.
 */
final class Resampling {
  private static final int MOST_AXES_IN_A_COPY = 2;

  /** Place {@code period * j + phase} reads from {@code step * j + first}, {@code width} long. */
  private record Band(int period, int step, int first, int width) {
    static Band of(List<Map<Integer, Double>> rows, int period, int step) {
      IntSummaryStatistics reach = new IntSummaryStatistics();
      for (int place = 0; place < rows.size(); place++) {
        for (int source : rows.get(place).keySet()) {
          reach.accept(source - place / period * step);
        }
      }
      return reach.getCount() == 0
          ? new Band(period, step, 0, 1)
          : new Band(period, step, reach.getMin(), reach.getMax() - reach.getMin() + 1);
    }
  }

  private Resampling() {}

  /** For some axes, each new place's weights by the old places that it blends. */
  static View of(Node node, View input, Map<Integer, List<Map<Integer, Double>>> axes) {
    Map<Integer, List<Map<Integer, Double>>> copied = new TreeMap<>();
    View result = input;
    for (int axis : new TreeSet<>(axes.keySet()).descendingSet()) {
      List<Map<Integer, Double>> rows = Objects.requireNonNull(axes.get(axis));
      if (copied.size() < MOST_AXES_IN_A_COPY && copies(rows, band(rows, input.length(axis)))) {
        copied.put(axis, rows);
      } else {
        result = emit(node, result, Map.of(axis, rows));
      }
    }
    return copied.isEmpty() ? result : emit(node, result, copied);
  }

  /** At most one of the axes needs more than a copy. */
  private static View emit(Node node, View input, Map<Integer, List<Map<Integer, Double>>> axes) {
    List<LayerIndex> parallel = new ArrayList<>();
    List<Subscript> read = new ArrayList<>();
    List<Subscript> store = new ArrayList<>();
    List<Integer> shape = new ArrayList<>();
    List<LayerStep> steps = new ArrayList<>();
    for (LayerIndex index : LayerIndex.over(input.shape())) {
      List<Map<Integer, Double>> rows = axes.get(shape.size());
      Band band = rows == null ? new Band(1, 1, 0, 1) : band(rows, index.extent());
      shape.add(rows == null ? index.extent() : rows.size());
      LayerIndex block = new LayerIndex(index.name(), shape.get(read.size()) / band.period);
      LayerIndex phase = new LayerIndex("p" + index.name(), band.period);
      LayerIndex tap = new LayerIndex("k", band.width);
      parallel.addAll(List.of(block, phase));
      read.add(Subscript.ZERO.plus(block, band.step).plus(tap, 1).plus(band.first));
      store.add(Subscript.ZERO.plus(block, band.period).plus(phase, 1));
      if (rows != null && !copies(rows, band)) {
        steps.add(new LayerStep.Dot(weights(rows, band, List.of(block, phase, tap)), List.of(tap)));
      }
    }
    View output = View.variable(shape);
    node.emit(parallel, input.at(read), steps, output.at(store));
    return output;
  }

  private static BufferAccess weights(
      List<Map<Integer, Double>> rows, Band band, List<LayerIndex> indices) {
    double[] values = new double[LayerIndex.points(indices)];
    for (int place = 0; place < rows.size(); place++) {
      int start = place * band.width - band.first - place / band.period * band.step;
      rows.get(place).forEach((source, weight) -> values[start + source] = weight);
    }
    View weights = View.constant(LayerIndex.extents(indices), values);
    // They keep 16 bits even among 8-bit layers.
    weights.buffer().declare(Encoding.uniform(ElementType.INT16, 0x1p-14, 0));
    return weights.along(indices);
  }

  private static boolean copies(List<Map<Integer, Double>> rows, Band band) {
    return band.width == 1 && rows.stream().allMatch(row -> row.containsValue(1.0));
  }

  private static Band band(List<Map<Integer, Double>> rows, int length) {
    Band best = Band.of(rows, rows.size(), 0);
    for (int period = rows.size() / 2; period >= 1; period--) {
      if (rows.size() % period == 0) {
        int below = (int) ((long) length * period / rows.size());
        for (int step : new int[] {below + 1, below}) {
          Band band = Band.of(rows, period, step);
          best = band.width <= best.width ? band : best;
        }
      }
    }
    return best;
  }
}
