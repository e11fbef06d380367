package merit.synth.area;

import java.util.Map;

/** What a build takes in one technology, as synthesis measured it or as the model has it. */
public record Area(Map<Quantity, Long> amounts, boolean isMeasured) {
  public long of(Quantity quantity) {
    return amounts.getOrDefault(quantity, 0L);
  }
}
