package merit.ref.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import merit.ref.golden.GoldenModel;
import merit.ref.golden.GoldenResult;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.TensorDecl;
import merit.ref.tensor.Shapes;
import merit.ref.tensor.Tensor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/** Each file of {@code examples/vision} against its textbook definition, on three kinds of data. */
@ParameterizedClass
@CsvSource({"NOISE, 17, 23, 3", "BLACK_AND_WHITE, 22, 14, 11", "FAINT, 9, 31, 2"})
class VisionExamplesTest {
  private static final double[][] SOBEL = {{-1, 0, 1}, {-2, 0, 2}, {-1, 0, 1}};
  private static final double[][] YCBCR = {
    {16, 65.481, 128.553, 24.966}, {128, -37.797, -74.203, 112}, {128, 112, -93.786, -18.214}
  };

  enum Data {
    NOISE,
    BLACK_AND_WHITE,
    FAINT
  }

  private final Data data;
  private final long height;
  private final long width;
  private final int scale;
  private final Map<String, Tensor> tensors = new HashMap<>();

  VisionExamplesTest(Data data, long height, long width, int scale) {
    this.data = data;
    this.height = height;
    this.width = width;
    this.scale = scale;
  }

  @Test
  void sobel() {
    run("sobel");
    expect(
        "O",
        0.5,
        p ->
            Math.min(
                255,
                (Math.abs(gradient(p[0], p[1], true)) + Math.abs(gradient(p[0], p[1], false)))
                    / 2));
  }

  @Test
  void gaussian() {
    run("gaussian");
    // Each axis is averaged with its neighbour four times over.
    expect(
        "O",
        0.5,
        p ->
            mean(
                16,
                (down, right) ->
                    at(
                        "I",
                        p[0] + Integer.bitCount(down) - 2,
                        p[1] + Integer.bitCount(right) - 2)));
  }

  @Test
  void median() {
    run("median");
    expect("O", 0, p -> sortedWindow(p, 3).get(4));
  }

  @Test
  void morphology() {
    int side = scale | 1;
    run("morphology", Map.of("K", (long) side));
    expect("Eroded", 0, p -> sortedWindow(p, side).get(0));
    expect("Dilated", 0, p -> sortedWindow(p, side).get(side * side - 1));
  }

  @Test
  void colourConversions() {
    run("rgb_to_grey");
    expect("O", 1, p -> mix(p, new double[] {0, 0.299 * 255, 0.587 * 255, 0.114 * 255}));
    run("rgb_to_ycbcr");
    expect("O", 1, p -> mix(p, YCBCR[p[2]]));
  }

  @Test
  void demosaic() {
    run("demosaic");
    expect(
        "O",
        0.5,
        p -> {
          if ((p[0] & 1) + (p[1] & 1) == p[2]) {
            return at("I", p[0], p[1]);
          }
          return IntStream.range(0, 9)
              .filter(n -> ((p[0] + n / 3 - 1) & 1) + ((p[1] + n % 3 - 1) & 1) == p[2])
              .map(n -> at("I", p[0] + n / 3 - 1, p[1] + n % 3 - 1))
              .average()
              .orElseThrow();
        });
  }

  @Test
  void gamma() {
    run("gamma", Map.of("C", 16L));
    expect("O", 0.5, p -> 255 * Math.pow(tensors.get("I").getInt(p) / 255.0, 1 / 2.2));
  }

  @Test
  void downscale() {
    run("downscale", Map.of("S", (long) scale));
    Tensor in = tensors.get("I");
    expect(
        "O", 0.5, p -> mean(scale, (j, i) -> in.getInt(scale * p[0] + j, scale * p[1] + i, p[2])));
  }

  @Test
  void upscale() {
    run("upscale", Map.of("S", (long) scale));
    // Repeating each pixel and then blurring with a box is the same as interpolating.
    expect("O", 0.5, p -> mean(scale, (j, i) -> at("I", (p[0] + j) / scale, (p[1] + i) / scale)));
  }

  @Test
  void census() {
    run("census");
    expect(
        "O",
        0,
        p ->
            IntStream.of(0, 1, 2, 3, 5, 6, 7, 8)
                .map(n -> at("I", p[0] + n / 3 - 1, p[1] + n % 3 - 1) < at("I", p[0], p[1]) ? 1 : 0)
                .reduce(0, (bits, bit) -> 2 * bits + bit));
  }

  @Test
  void stereo() {
    run("stereo_blocks");
    expect("Disparity", 0, p -> Math.floor(bestShift(p, (a, b) -> Math.abs(a - b)) * 255 / 7.0));
    run("stereo_census");
    expect(
        "Disparity",
        0,
        p -> Math.floor(bestShift(p, (a, b) -> Integer.bitCount(a ^ b)) * 255 / 7.0));
  }

  @Test
  void harris() {
    run("harris");
    expect(
        "O",
        0,
        p -> {
          long[] sums = new long[3];
          for (int n = 0; n < 9; n++) {
            long gx = Math.floorDiv((long) gradient(p[0] + n / 3 - 1, p[1] + n % 3 - 1, true), 8);
            long gy = Math.floorDiv((long) gradient(p[0] + n / 3 - 1, p[1] + n % 3 - 1, false), 8);
            sums[0] += gx * gx;
            sums[1] += gy * gy;
            sums[2] += gx * gy;
          }
          long trace = sums[0] / 8 + sums[1] / 8;
          long mixed = Math.floorDiv(sums[2], 8);
          long determinant = (sums[0] / 8) * (sums[1] / 8) - mixed * mixed;
          long response = (determinant - trace * trace / 16) / 64;
          return Math.max(0, Math.min(255, response));
        });
  }

  private void run(String name) {
    run(name, Map.of());
  }

  private void run(String name, Map<String, Long> params) {
    Map<String, Long> all = new HashMap<>(params);
    all.putAll(Map.of("H", height, "W", width));
    Kernel kernel = Example.parse("vision/" + name, all);
    Random random = new Random(name.hashCode());
    tensors.clear();
    for (TensorDecl input : kernel.inputs()) {
      tensors.put(input.name(), Tensor.generate(input.shape(), input.type(), n -> pixel(random)));
    }
    GoldenResult result = GoldenModel.run(kernel, 32, tensors);
    assertThat(result.warnings()).isEmpty();
    tensors.putAll(result.outputs());
  }

  private int pixel(Random random) {
    return switch (data) {
      case NOISE -> random.nextInt(256);
      case BLACK_AND_WHITE -> 255 * random.nextInt(2);
      case FAINT -> 100 + random.nextInt(60);
    };
  }

  private void expect(String name, double tolerance, ToDoubleFunction<int[]> expected) {
    Tensor output = tensors.get(name);
    for (int element = 0; element < output.size(); element++) {
      List<Integer> place = Shapes.coordinates(output.shape(), element);
      assertThat((double) output.at(element))
          .as("%s%s", name, place)
          .isCloseTo(
              expected.applyAsDouble(place.stream().mapToInt(n -> n).toArray()),
              within(tolerance + 1e-9));
    }
  }

  private int at(String name, int y, int x) {
    return tensors
        .get(name)
        .getInt(
            (int) Math.max(0, Math.min(height - 1, y)), (int) Math.max(0, Math.min(width - 1, x)));
  }

  private double gradient(int y, int x, boolean across) {
    return IntStream.range(0, 9)
        .mapToDouble(
            n ->
                (across ? SOBEL[n / 3][n % 3] : SOBEL[n % 3][n / 3])
                    * at("I", y + n / 3 - 1, x + n % 3 - 1))
        .sum();
  }

  private double mix(int[] p, double[] offsetAndWeights) {
    return offsetAndWeights[0]
        + IntStream.range(0, 3)
            .mapToDouble(
                c -> offsetAndWeights[c + 1] * tensors.get("I").getInt(p[0], p[1], c) / 255)
            .sum();
  }

  private List<Integer> sortedWindow(int[] p, int side) {
    List<Integer> window = new ArrayList<>();
    for (int n = 0; n < side * side; n++) {
      window.add(at("I", p[0] + n / side - side / 2, p[1] + n % side - side / 2));
    }
    Collections.sort(window);
    return window;
  }

  private int bestShift(int[] p, IntBinaryOperator distance) {
    List<Double> costs = new ArrayList<>();
    for (int shift : IntStream.range(0, 8).toArray()) {
      costs.add(
          mean(
              5,
              (j, i) ->
                  distance.applyAsInt(
                      at("Left", p[0] + j - 2, p[1] + i - 2),
                      at("Right", p[0] + j - 2, p[1] + i - 2 - shift))));
    }
    return costs.indexOf(Collections.min(costs));
  }

  private static double mean(int side, IntBinaryOperator value) {
    return IntStream.range(0, side * side)
        .map(n -> value.applyAsInt(n / side, n % side))
        .average()
        .orElseThrow();
  }
}
