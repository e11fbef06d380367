package merit.verif.gallery;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import merit.ref.golden.GoldenModel;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;
import merit.ref.tensor.TensorFiles;

/** The gallery's inputs. All come from one photograph. */
enum Scene {
  GREY,
  COLOUR,
  SPECKLED,
  BAYER,
  DETAIL,
  RIGHT,
  LEFT_CENSUS,
  RIGHT_CENSUS;

  private static final int HEIGHT = 128;
  private static final int WIDTH = 192;

  /** As a path from {@code docs}. */
  String picture() {
    return switch (this) {
      case GREY -> "../examples/coffee.png";
      case COLOUR -> "../examples/coffee_colour.png";
      default -> "gallery/in_" + name().toLowerCase(Locale.ROOT) + ".png";
    };
  }

  boolean isDerived() {
    return this != GREY && this != COLOUR;
  }

  Tensor draw(Path root) {
    if (!isDerived()) {
      List<Integer> shape = this == GREY ? List.of(HEIGHT, WIDTH) : List.of(HEIGHT, WIDTH, 3);
      Path file = root.resolve("docs").resolve(picture()).normalize();
      return TensorFiles.read(file, name(), shape, ElementType.UINT8);
    }
    Tensor photo = (this == BAYER ? COLOUR : GREY).draw(root);
    Random random = new Random(1);
    return switch (this) {
      case SPECKLED ->
          plane(1, (y, x) -> random.nextInt(10) > 0 ? photo.getInt(y, x) : 255 * random.nextInt(2));
      case BAYER -> plane(1, (y, x) -> photo.getInt(y, x, y % 2 + x % 2));
      case DETAIL -> plane(2, (y, x) -> photo.getInt(y + 4, x + 48));
      case RIGHT -> plane(1, (y, x) -> photo.getInt(y, Math.min(WIDTH - 1, x + disparity(y, x))));
      case LEFT_CENSUS -> census(root, photo);
      case RIGHT_CENSUS -> {
        Tensor right = RIGHT.draw(root);
        yield census(root, plane(1, (y, x) -> right.getInt(y, x) * 3 / 4));
      }
      case GREY, COLOUR -> photo;
    };
  }

  /** A small disc in front of a larger one, in front of a wall. */
  private static int disparity(int y, int x) {
    if (Math.hypot(y - 40, x - 88) < 30) {
      return 7;
    }
    return Math.hypot(y - 68, x - 88) < 54 ? 4 : 1;
  }

  private static Tensor census(Path root, Tensor picture) {
    var kernel = new Exhibit("census", List.of()).kernel(root);
    return GoldenModel.run(kernel, Integer.SIZE, Map.of("I", picture)).output("O");
  }

  private static Tensor plane(int shrink, IntBinaryOperator pixel) {
    int width = WIDTH / shrink;
    return Tensor.generate(
        List.of(HEIGHT / shrink, width),
        ElementType.UINT8,
        n -> pixel.applyAsInt(n / width, n % width));
  }
}
