package merit.onnx.layer;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Evaluates a dot step as matrix products in float32. The side with more points is copied in panels
 * of short rows, over which the JVM vectorizes the sums.
 */
final class DotProduct {
  private static final int PANEL_WIDTH = 1024;
  private static final int PANEL_DEPTH = 64;
  private static final int PANEL_ROWS = 256;

  private final Walk wide;
  private final Walk other;

  // Each has three parts that add up: for the matrix, for the line in it, and along the line.
  private final int[][] widePlaces;
  private final int[][] otherPlaces;
  private final int[][] sumPlaces;
  private final double[] sums;
  private final boolean watchesPartialSums;

  DotProduct(Walk left, Walk right, Layer layer, LayerStep.Dot dot, boolean watchesPartialSums) {
    this.watchesPartialSums = watchesPartialSums;
    List<LayerIndex> points = layer.points();
    List<LayerIndex> ofLeft = without(points, dot.operand().indices());
    List<LayerIndex> ofRight = without(without(points, ofLeft), layer.read().indices());
    List<LayerIndex> shared = without(without(points, ofLeft), ofRight);
    boolean leftIsWide = LayerIndex.points(ofLeft) >= LayerIndex.points(ofRight);
    List<LayerIndex> columns = leftIsWide ? ofLeft : ofRight;
    List<LayerIndex> rows = leftIsWide ? ofRight : ofLeft;
    wide = leftIsWide ? left : right;
    other = leftIsWide ? right : left;
    sums = new double[LayerIndex.points(points)];
    BufferAccess result = View.constant(LayerIndex.extents(points), sums).along(points);
    widePlaces = places(wide, shared, columns, dot.loops());
    otherPlaces = places(other, shared, rows, dot.loops());
    sumPlaces = places(new Walk(result, result.buffer().values()), shared, rows, columns);
  }

  double[] sums() {
    return sums;
  }

  /** Fills in the sums. Returns the largest partial sum if those are watched, and otherwise 0. */
  double run() {
    int across = (widePlaces[1].length + PANEL_WIDTH - 1) / PANEL_WIDTH;
    int down = (otherPlaces[1].length + PANEL_ROWS - 1) / PANEL_ROWS;
    IntStream panels = IntStream.range(0, widePlaces[0].length * across * down);
    boolean large = (long) sums.length * widePlaces[2].length > 1 << 22;
    return (large ? panels.parallel() : panels)
        .mapToDouble(
            n -> panel(n / across / down, n / across % down * PANEL_ROWS, n % across * PANEL_WIDTH))
        .max()
        .orElse(0);
  }

  private double panel(int matrix, int firstRow, int firstColumn) {
    int width = Math.min(PANEL_WIDTH, widePlaces[1].length - firstColumn);
    int height = Math.min(PANEL_ROWS, otherPlaces[1].length - firstRow);
    int terms = widePlaces[2].length;
    if (height == 1 && terms > PANEL_DEPTH && widePlaces[2][1] == 1 && !watchesPartialSums) {
      line(matrix, firstRow, firstColumn, width);
      return 0;
    }
    float[][] totals = new float[height][width];
    float[][] panel = new float[Math.min(PANEL_DEPTH, terms)][width];
    float[] factors = new float[panel.length];
    double peak = 0;
    for (int first = 0; first < terms; first += PANEL_DEPTH) {
      int depth = Math.min(PANEL_DEPTH, terms - first);
      for (int term = 0; term < depth; term++) {
        int start = widePlaces[0][matrix] + widePlaces[2][first + term];
        wide.gather(start, widePlaces[1], firstColumn, panel[term], width);
      }
      for (int row = 0; row < height; row++) {
        int start = otherPlaces[0][matrix] + otherPlaces[1][firstRow + row];
        other.gather(start, otherPlaces[2], first, factors, depth);
        peak = Math.max(peak, accumulate(totals[row], panel, factors, depth));
      }
    }
    for (int row = 0; row < height; row++) {
      int start = sumPlaces[0][matrix] + sumPlaces[1][firstRow + row];
      for (int column = 0; column < width; column++) {
        sums[start + sumPlaces[2][firstColumn + column]] = totals[row][column];
      }
    }
    return peak;
  }

  /** A matrix that meets only one vector is read once, so it is best read as it lies. */
  private void line(int matrix, int row, int firstColumn, int width) {
    int terms = widePlaces[2].length;
    float[] vector = new float[terms];
    float[] weights = new float[terms];
    other.gather(otherPlaces[0][matrix] + otherPlaces[1][row], otherPlaces[2], 0, vector, terms);
    for (int column = firstColumn; column < firstColumn + width; column++) {
      wide.gather(widePlaces[0][matrix] + widePlaces[1][column], widePlaces[2], 0, weights, terms);
      double sum = 0;
      for (int term = 0; term < terms; term++) {
        sum += vector[term] * weights[term];
      }
      sums[sumPlaces[0][matrix] + sumPlaces[1][row] + sumPlaces[2][column]] = sum;
    }
  }

  private double accumulate(float[] totals, float[][] panel, float[] factors, int depth) {
    double peak = 0;
    int term = 0;
    for (; !watchesPartialSums && term + 4 <= depth; term += 4) {
      addFour(totals, panel, factors, term);
    }
    for (; term < depth; term++) {
      addOne(totals, panel[term], factors[term]);
      peak = watchesPartialSums ? Math.max(peak, Reals.of(totals).peak()) : 0;
    }
    return peak;
  }

  private static void addFour(float[] totals, float[][] panel, float[] factors, int first) {
    float[] a = panel[first];
    float[] b = panel[first + 1];
    float[] c = panel[first + 2];
    float[] d = panel[first + 3];
    float fa = factors[first];
    float fb = factors[first + 1];
    float fc = factors[first + 2];
    float fd = factors[first + 3];
    for (int n = 0; n < totals.length; n++) {
      totals[n] += a[n] * fa + b[n] * fb + c[n] * fc + d[n] * fd;
    }
  }

  private static void addOne(float[] totals, float[] row, float factor) {
    for (int n = 0; n < totals.length; n++) {
      totals[n] += row[n] * factor;
    }
  }

  private static int[][] places(
      Walk walk, List<LayerIndex> matrices, List<LayerIndex> lines, List<LayerIndex> terms) {
    return new int[][] {walk.places(matrices), walk.distances(lines), walk.distances(terms)};
  }

  private static List<LayerIndex> without(List<LayerIndex> all, List<LayerIndex> some) {
    return all.stream().filter(index -> !some.contains(index)).toList();
  }
}
