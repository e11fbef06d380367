package merit.verif.speed;

import java.nio.file.Path;
import java.util.Map;
import merit.ref.golden.GoldenModel;
import merit.ref.kernel.Kernel;
import merit.ref.lang.KernelParser;
import merit.ref.tensor.Tensor;

/** Times the golden model against a hand-written loop nest, on {@code conv.merit}. */
public final class GoldenSpeed {
  private static final int CHANNELS = 32;
  private static final int SIZE = 64;
  private static final int ROUNDS = 10;

  private GoldenSpeed() {}

  /** The one argument is the folder of the examples. */
  public static void main(String[] args) {
    Kernel kernel = KernelParser.parse(Path.of(args[0], "conv.merit"), Map.of());
    Tensor image = Tensor.random(kernel.inputs().get(0).shape(), 1);
    Tensor filter = Tensor.random(kernel.inputs().get(1).shape(), 2);
    Map<String, Tensor> inputs = Map.of("I", image, "F", filter);
    Tensor byHand = Tensor.zeros(kernel.outputs().get(0).shape());
    Tensor golden = Tensor.zeros(byHand.shape());
    for (int bits : new int[] {32, 16}) {
      double[] ms =
          Stopwatch.best(
              ROUNDS,
              () -> convolve(image.data(), filter.data(), byHand.data()),
              () -> GoldenModel.runInto(kernel, bits, inputs, Map.of("O", golden)));
      if (!golden.equals(byHand)) {
        throw new IllegalStateException("the golden model and the loop nest disagree");
      }
      System.out.printf(
          "%d bits: by hand %.0f ms, golden model %.0f ms (%.2f times, %.0f M operations/s)%n",
          bits, ms[0], ms[1], ms[1] / ms[0], (double) kernel.operations() / ms[1] / 1e3);
    }
  }

  private static void convolve(short[] image, short[] filter, short[] out) {
    for (int m = 0; m < CHANNELS; m++) {
      for (int y = 0; y < SIZE; y++) {
        for (int x = 0; x < SIZE; x++) {
          out[(m * SIZE + y) * SIZE + x] = (short) point(image, filter, m, y, x);
        }
      }
    }
  }

  private static int point(short[] image, short[] filter, int m, int y, int x) {
    int sum = 0;
    for (int c = 0; c < CHANNELS; c++) {
      for (int ky = 0; ky < 3; ky++) {
        for (int kx = 0; kx < 3; kx++) {
          int row = y + ky - 1;
          int column = x + kx - 1;
          if (row >= 0 && row < SIZE && column >= 0 && column < SIZE) {
            int weight = filter[((m * CHANNELS + c) * 3 + ky) * 3 + kx];
            sum += (image[(c * SIZE + row) * SIZE + column] * weight) >> 8;
          }
        }
      }
    }
    return sum;
  }
}
