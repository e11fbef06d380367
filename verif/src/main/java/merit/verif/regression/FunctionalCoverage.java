package merit.verif.regression;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import merit.verif.check.Verdict;

/** Counts the passing trials that hit each bin. Any thread may add to it. */
public final class FunctionalCoverage {
  private static final List<Bins.Bin> BINS = Bins.all();

  private final Map<String, Long> hits = new LinkedHashMap<>();

  public FunctionalCoverage() {
    BINS.forEach(bin -> hits.put(bin.name(), 0L));
  }

  public synchronized void add(Verdict.Passed trial) {
    BINS.stream()
        .filter(bin -> bin.isHitBy().test(trial))
        .forEach(bin -> hits.merge(bin.name(), 1L, Long::sum));
  }

  public synchronized Map<String, Long> hits() {
    return new LinkedHashMap<>(hits);
  }
}
