package merit.verif.cosim;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import merit.ref.contract.Registers.Counter;

/**
 * What the hardware and the bus counted in one run.
 *
 * @param cycles from the start command to the interrupt
 * @param taus each TAU's counters at the end
 * @param timeline the counters during the run, if they were polled
 */
public record Measurement(
    long cycles, long readBytes, long writeBytes, List<Counts> taus, List<Sample> timeline) {

  /** One TAU's counters, in the order of {@link Counter}. */
  public record Counts(List<Long> values) {
    public long get(Counter counter) {
      return values.get(counter.number());
    }

    /** The counters have 32 bits, and wrap. */
    Counts since(Counts earlier) {
      return new Counts(
          IntStream.range(0, values.size())
              .mapToObj(n -> (values.get(n) - earlier.values.get(n)) & 0xFFFFFFFFL)
              .toList());
    }
  }

  public record Sample(long cycle, List<Counts> taus) {}

  /**
   * Where the cycles of all TAUs went. The parts add up to cycles x TAUs. A build with no counters
   * has none.
   */
  public Map<CycleKind, Long> split() {
    Map<CycleKind, Long> split = new EnumMap<>(CycleKind.class);
    if (total(Counter.POINTS) == 0) {
      return split;
    }
    split.put(CycleKind.ISSUING, total(Counter.POINTS) - total(Counter.MASKED));
    split.put(CycleKind.MASKED, total(Counter.MASKED));
    split.put(CycleKind.EXTRA, total(Counter.EXTRA));
    split.put(CycleKind.RESULT, total(Counter.WAIT_RESULT));
    split.put(CycleKind.READ0, total(Counter.WAIT_READ0));
    split.put(CycleKind.READ1, total(Counter.WAIT_READ1));
    split.put(CycleKind.BANK, total(Counter.WAIT_BANK));
    split.put(CycleKind.WRITE, total(Counter.WAIT_WRITE));
    split.put(
        CycleKind.IDLE, cycles * taus.size() - split.values().stream().mapToLong(n -> n).sum());
    return split;
  }

  /** The same, by the names in reports. */
  public Map<String, Long> splitByKey() {
    Map<String, Long> split = new LinkedHashMap<>();
    split().forEach((use, count) -> split.put(use.key(), count));
    return split;
  }

  public long total(Counter counter) {
    return taus.stream().mapToLong(tau -> tau.get(counter)).sum();
  }
}
