package merit.verif.draw;

import java.util.LinkedHashMap;
import java.util.Map;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.TensorDecl;
import merit.ref.tensor.Tensor;

/** Seeded test data with extreme values mixed in. */
public final class InputGenerator {
  private InputGenerator() {}

  /**
   * Each input's data depends only on the seed, its name and its size, so it outlasts shrinking.
   */
  public static Map<String, Tensor> generate(Kernel kernel, long seed) {
    Map<String, Tensor> inputs = new LinkedHashMap<>();
    for (TensorDecl input : kernel.inputs()) {
      Dice dice = new Dice((seed << Integer.SIZE) + input.name().hashCode());
      // Tiny values make comparisons tie; moderate ones keep sums from saturating.
      int magnitude = dice.oneOf(3, 128, 128, 2000, Short.MAX_VALUE);
      int extremePercent = dice.oneOf(0, 2, 10, 60);
      Tensor tensor = Tensor.zeros(input.shape());
      for (int element = 0; element < tensor.data().length; element++) {
        tensor.data()[element] =
            (short)
                (dice.percent(extremePercent) ? dice.word() : dice.between(-magnitude, magnitude));
      }
      inputs.put(input.name(), tensor);
    }
    return inputs;
  }
}
