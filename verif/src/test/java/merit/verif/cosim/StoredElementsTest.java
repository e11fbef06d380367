package merit.verif.cosim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import merit.ref.golden.GoldenModel;
import merit.ref.kernel.Kernel;
import merit.ref.tensor.Tensor;
import merit.verif.draw.InputGenerator;
import merit.verif.draw.KernelGenerator;
import merit.verif.draw.Repertoire;
import org.junit.jupiter.api.Test;

class StoredElementsTest {
  @Test
  void aRunOnNoiseLessItsUnstoredElementsIsARunOnZeros() {
    int partlyStored = 0;
    for (long seed = 0; seed < 60; seed++) {
      Kernel kernel = KernelGenerator.generate(seed, Repertoire.ALL);
      Map<String, Tensor> inputs = InputGenerator.generate(kernel, seed);
      Map<String, Tensor> outputs = new HashMap<>();
      kernel.outputs().forEach(o -> outputs.put(o.name(), Tensor.random(o.shape(), o.type(), 1)));
      GoldenModel.runInto(kernel, 32, inputs, outputs);
      Map<String, Tensor> onZeros = GoldenModel.run(kernel, 32, inputs).outputs();
      partlyStored += outputs.equals(onZeros) ? 0 : 1;
      outputs.replaceAll((name, tensor) -> StoredElements.only(kernel, name, tensor));
      assertThat(outputs).as("seed %d", seed).isEqualTo(onZeros);
    }
    assertThat(partlyStored).isBetween(10, 59);
  }
}
