package merit.ref.golden;

import java.util.List;
import java.util.Map;
import merit.ref.tensor.Tensor;

/** The outputs by name, in the order declared, and the warnings in source order. */
public record GoldenResult(Map<String, Tensor> outputs, List<Warning> warnings) {
  public Tensor output(String name) {
    Tensor tensor = outputs.get(name);
    if (tensor == null) {
      throw new IllegalArgumentException("no output " + name + " among " + outputs.keySet());
    }
    return tensor;
  }
}
