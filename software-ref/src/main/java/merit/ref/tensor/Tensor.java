package merit.ref.tensor;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** A row-major tensor of signed 16-bit values. It shares its array and never copies it. */
public final class Tensor {
  private static final int RANDOM_MAGNITUDE = 128;

  private final List<Integer> shape;
  private final short[] data;

  public Tensor(List<Integer> shape, short[] data) {
    if (Shapes.elements(shape) != data.length) {
      throw new IllegalArgumentException(data.length + " values do not fill the shape " + shape);
    }
    this.shape = List.copyOf(shape);
    this.data = data;
  }

  public static Tensor zeros(List<Integer> shape) {
    return new Tensor(shape, new short[Math.toIntExact(Shapes.elements(shape))]);
  }

  /** Seeded values from -128 to 127: small enough that most sums of products do not saturate. */
  public static Tensor random(List<Integer> shape, long seed) {
    return random(shape, seed, -RANDOM_MAGNITUDE, RANDOM_MAGNITUDE - 1);
  }

  /** Seeded values from {@code min} to {@code max}, both included. */
  public static Tensor random(List<Integer> shape, long seed, int min, int max) {
    Tensor tensor = zeros(shape);
    SplittableRandom random = new SplittableRandom(seed);
    for (int element = 0; element < tensor.data.length; element++) {
      tensor.data[element] = (short) random.nextInt(min, max + 1);
    }
    return tensor;
  }

  public List<Integer> shape() {
    return shape;
  }

  public short[] data() {
    return data;
  }

  public short get(int... coordinates) {
    return data[Shapes.element(shape, coordinates)];
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Tensor tensor
        && shape.equals(tensor.shape)
        && Arrays.equals(data, tensor.data);
  }

  @Override
  public int hashCode() {
    return 31 * shape.hashCode() + Arrays.hashCode(data);
  }

  @Override
  public String toString() {
    int shown = Math.min(data.length, 32);
    return shape
        + " "
        + Arrays.toString(Arrays.copyOf(data, shown))
        + (shown < data.length ? "..." : "");
  }
}
