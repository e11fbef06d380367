package merit.verif.cosim;

import java.util.Map;
import java.util.Objects;
import merit.ref.tensor.Shapes;
import merit.ref.tensor.Tensor;

/**
 * How the RTL's outputs compare with the golden model's.
 *
 * @param first names the first element that differs and both its values; empty if none does
 */
public record Comparison(long mismatches, String first) {
  public static Comparison of(Map<String, Tensor> rtl, Map<String, Tensor> golden) {
    long mismatches = 0;
    String first = "";
    for (Map.Entry<String, Tensor> output : golden.entrySet()) {
      Tensor expected = output.getValue();
      Tensor actual = Objects.requireNonNull(rtl.get(output.getKey()));
      for (int at = 0; at < expected.size(); at++) {
        if (actual.at(at) != expected.at(at) && mismatches++ == 0) {
          first =
              output.getKey()
                  + Shapes.coordinates(expected.shape(), at)
                  + " is "
                  + actual.at(at)
                  + " on the RTL and "
                  + expected.at(at)
                  + " in the golden model";
        }
      }
    }
    return new Comparison(mismatches, first);
  }

  public boolean matches() {
    return mismatches == 0;
  }

  @Override
  public String toString() {
    return matches() ? "match" : "mismatch: " + first + "; " + mismatches + " element(s) differ";
  }
}
