package merit.ref.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import merit.ref.tensor.Tensor;
import org.junit.jupiter.api.Test;

/** Each image filter against its textbook definition in plain Java. */
class ImageExamplesTest {
  @Test
  void motionEstimation() {
    Example e = new Example("motion_estimation");
    e.assertOutput("Vector", at -> bestVector(e, at));
    e.assertOutput("Cost", at -> blockCost(e, at, bestVector(e, at)));
  }

  @Test
  void bilateralIsWithinAGreyLevelOfTheFloatFilter() {
    Tensor image = Tensor.random(List.of(45, 64), 1, 0, 50);
    for (int pixel = 0; pixel < 45 * 64; pixel++) {
      image.data()[pixel] += (short) (pixel % 64 > pixel / 64 ? 200 : 0);
    }
    Tensor out = new Example("bilateral", Map.of(), Map.of("I", image)).output("O");
    for (int pixel = 0; pixel < 45 * 64; pixel++) {
      double sum = 0;
      double weights = 0;
      for (int dy = -2; dy <= 2; dy++) {
        for (int dx = -2; dx <= 2; dx++) {
          int near = nearest(image, pixel / 64 + dy, pixel % 64 + dx);
          double difference = near - image.data()[pixel];
          double weight =
              Math.exp(-(dy * dy + dx * dx) * 3 / 16.0 - difference * difference / 1024);
          sum += weight * near;
          weights += weight;
        }
      }
      assertThat((double) out.data()[pixel]).isCloseTo(sum / weights, within(1.0));
    }
  }

  @Test
  void twoPassesGiveTheIntegralImage() {
    Example rows = new Example("integral_rows");
    new Example("integral_columns", Map.of(), Map.of("I", rows.output("O")))
        .assertOutput(
            "O",
            at -> {
              int sum = 0;
              for (int y = 0; y <= at[0]; y++) {
                for (int x = 0; x <= at[1]; x++) {
                  sum += rows.input("I").get(y, x);
                }
              }
              return sum;
            });
  }

  @Test
  void separableFilter() {
    Example rows = new Example("separable_rows");
    rows.assertOutput("O", at -> taps(rows, at, 0, 1));
    Example columns = new Example("separable_columns");
    columns.assertOutput("O", at -> taps(columns, at, 1, 0));
  }

  @Test
  void alphaBlend() {
    Tensor mask = Tensor.random(List.of(45, 80), 1, 0, 256);
    Example e = new Example("alpha_blend", Map.of(), Map.of("Mask", mask));
    e.assertOutput(
        "O",
        at -> {
          int alpha = mask.get(at);
          return (alpha * e.input("Front").get(at) + (256 - alpha) * e.input("Back").get(at)) >> 8;
        });
  }

  @Test
  void threshold() {
    Example e = new Example("threshold");
    e.assertOutput("O", at -> e.input("I").get(at) > 100 ? 255 : 0);
  }

  private static int bestVector(Example e, int[] block) {
    int best = 0;
    for (int vector = 1; vector < 256; vector++) {
      best = blockCost(e, block, vector) < blockCost(e, block, best) ? vector : best;
    }
    return best;
  }

  private static int blockCost(Example e, int[] block, int vector) {
    int cost = 0;
    for (int y = 8 * block[0]; y < 8 * block[0] + 8; y++) {
      for (int x = 8 * block[1]; x < 8 * block[1] + 8; x++) {
        int previous = nearest(e.input("Previous"), y + vector / 16 - 8, x + vector % 16 - 8);
        cost += Math.abs(e.input("Current").get(y, x) - previous);
      }
    }
    return cost;
  }

  private static int taps(Example e, int[] at, int down, int right) {
    int sum = 0;
    for (int k = -3; k <= 3; k++) {
      int pixel = nearest(e.input("I"), at[0] + k * down, at[1] + k * right);
      sum += (pixel * e.input("F").get(k + 3)) >> 8;
    }
    return sum;
  }

  private static int nearest(Tensor image, int y, int x) {
    return image.get(
        Math.max(0, Math.min(image.shape().get(0) - 1, y)),
        Math.max(0, Math.min(image.shape().get(1) - 1, x)));
  }
}
