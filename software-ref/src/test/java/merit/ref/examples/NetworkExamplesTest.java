package merit.ref.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import merit.ref.tensor.Tensor;
import org.junit.jupiter.api.Test;

/** Each layer against its textbook definition in plain Java. */
class NetworkExamplesTest {
  @Test
  void gemm() {
    Example e = new Example("gemm");
    e.assertOutput(
        "C",
        at -> {
          int sum = 0;
          for (int k = 0; k < 47; k++) {
            sum += (e.input("A").get(at[0], k) * e.input("B").get(k, at[1])) >> 8;
          }
          return sum;
        });
  }

  @Test
  void fullyConnected() {
    Example e = new Example("fully_connected");
    e.assertOutput(
        "O",
        at -> {
          int sum = e.input("B").get(at[1]);
          for (int c = 0; c < 150; c++) {
            sum += (e.input("I").get(at[0], c) * e.input("F").get(at[1], c)) >> 8;
          }
          return Math.max(sum, 0);
        });
  }

  @Test
  void conv() {
    Example e = new Example("conv", Map.of("H", 5L), Map.of());
    e.assertOutput("O", at -> window(e, at[0], 0, at[1], at[2], 1));
  }

  @Test
  void alexnetConv1() {
    Example e = new Example("alexnet_conv1", Map.of("M", 2L), Map.of());
    e.assertOutput(
        "O",
        at -> Math.max(0, e.input("B").get(at[0]) + window(e, at[0], 0, 4 * at[1], 4 * at[2], 1)));
  }

  @Test
  void strided() {
    Example e = new Example("conv_strided");
    e.assertOutput("O", at -> window(e, at[0], 0, 2 * at[1], 2 * at[2], 1));
  }

  @Test
  void dilated() {
    Example e = new Example("conv_dilated");
    e.assertOutput("O", at -> window(e, at[0], 0, at[1], at[2], 2));
  }

  @Test
  void grouped() {
    Example e = new Example("conv_grouped");
    e.assertOutput("O", at -> window(e, at[0], at[0] / 16 * 6, at[1], at[2], 1));
  }

  @Test
  void depthwise() {
    Example e = new Example("conv_depthwise");
    e.assertOutput("O", at -> window(e, at[0], at[0], at[1], at[2], 1));
  }

  @Test
  void residual() {
    Example e = new Example("conv_residual");
    e.assertOutput(
        "O",
        at -> {
          int convolved = window(e, at[0], 0, at[1], at[2], 1);
          return Math.max(0, convolved + e.input("B").get(at[0]) + e.input("R").get(at));
        });
  }

  @Test
  void pooled() {
    Example e = new Example("conv_pool");
    e.assertOutput(
        "O",
        at -> {
          int best = Integer.MIN_VALUE;
          for (int n = 0; n < 4; n++) {
            best = Math.max(best, window(e, at[0], 0, 2 * at[1] + n / 2, 2 * at[2] + n % 2, 1));
          }
          return Math.max(0, best + e.input("B").get(at[0]));
        });
  }

  @Test
  void pixelShuffle() {
    Example e = new Example("pixel_shuffle");
    e.assertOutput(
        "O", at -> window(e, 4 * at[0] + 2 * (at[1] % 2) + at[2] % 2, 0, at[1] / 2, at[2] / 2, 1));
  }

  @Test
  void transposedEqualsScatteringEachInputPixel() {
    Example e = new Example("conv_transposed");
    int[][][] canvas = new int[6][2 * 11 + 2][2 * 16 + 2];
    for (int pixel = 0; pixel < 12 * 11 * 16; pixel++) {
      for (int tap = 0; tap < 6 * 16; tap++) {
        int weight = e.input("F").get(tap / 16, pixel / (11 * 16), tap / 4 % 4, tap % 4);
        canvas[tap / 16][2 * (pixel / 16 % 11) + tap / 4 % 4][2 * (pixel % 16) + tap % 4] +=
            (e.input("I").data()[pixel] * weight) >> 8;
      }
    }
    assertThat(e.output("O").shape()).containsExactly(6, 22, 32);
    e.assertOutput("O", at -> canvas[at[0]][at[1] + 1][at[2] + 1]);
  }

  @Test
  void correlation() {
    Example e = new Example("correlation");
    e.assertOutput(
        "O",
        at -> {
          int sum = 0;
          for (int c = 0; c < 12; c++) {
            int moved = padded(e.input("B"), c, at[2] + at[0] - 2, at[3] + at[1] - 2);
            sum += (e.input("A").get(c, at[2], at[3]) * moved) >> 8;
          }
          return sum;
        });
  }

  /** Filter m of F, centred on (y, x) of the channels of I from {@code firstChannel}. */
  private static int window(Example e, int m, int firstChannel, int y, int x, int dilation) {
    List<Integer> shape = e.input("F").shape();
    int k = shape.get(shape.size() - 1);
    short[] weights = e.input("F").data();
    int taps = weights.length / shape.get(0);
    int sum = 0;
    for (int tap = 0; tap < taps; tap++) {
      int row = y + dilation * (tap / k % k - k / 2);
      int column = x + dilation * (tap % k - k / 2);
      int pixel = padded(e.input("I"), firstChannel + tap / (k * k), row, column);
      sum += (pixel * weights[m * taps + tap]) >> 8;
    }
    return sum;
  }

  private static int padded(Tensor image, int c, int y, int x) {
    boolean inside = y >= 0 && y < image.shape().get(1) && x >= 0 && x < image.shape().get(2);
    return inside ? image.get(c, y, x) : 0;
  }
}
