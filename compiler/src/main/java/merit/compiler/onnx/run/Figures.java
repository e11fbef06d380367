package merit.compiler.onnx.run;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What an engine counted while it ran kernels.
 *
 * @param counts by their names in the report, such as {@code cycles}
 * @param mismatch the first difference from the golden model, or empty
 */
public record Figures(Map<String, Long> counts, String mismatch) {
  public static final String CYCLES = "cycles";
  public static final String MISMATCHES = "mismatches";

  /** Stored values that did not fit 16 bits, and were clipped. */
  public static final String SATURATED = "saturated";

  /** Values that did not fit the accumulator or the multiplier, and so are wrong. */
  public static final String WRAPPED = "wrapped";

  public static final Figures NONE = new Figures(Map.of(), "");

  public long count(String name) {
    return counts.getOrDefault(name, 0L);
  }

  public Figures plus(Figures later) {
    Map<String, Long> sums = new LinkedHashMap<>(counts);
    later.counts.forEach((name, count) -> sums.merge(name, count, Long::sum));
    return new Figures(sums, mismatch.isEmpty() ? later.mismatch : mismatch);
  }
}
