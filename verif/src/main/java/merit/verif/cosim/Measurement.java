package merit.verif.cosim;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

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
  }

  public record Sample(long cycle, List<Counts> taus) {}

  /** Where the cycles of all TAUs went, by a short name. The parts add up to cycles x TAUs. */
  public Map<String, Long> split() {
    Map<String, Long> split = new LinkedHashMap<>();
    split.put("issuing", total(Counter.POINTS) - total(Counter.MASKED));
    split.put("maskedLanes", total(Counter.MASKED));
    split.put("extraInstructions", total(Counter.EXTRA));
    split.put("waitingForResult", total(Counter.WAIT_RESULT));
    split.put("waitingForRead0", total(Counter.WAIT_READ0));
    split.put("waitingForRead1", total(Counter.WAIT_READ1));
    split.put("waitingForBank", total(Counter.WAIT_BANK));
    split.put("waitingForWrite", total(Counter.WAIT_WRITE));
    split.put("idle", cycles * taus.size() - split.values().stream().mapToLong(n -> n).sum());
    return split;
  }

  public long total(Counter counter) {
    return taus.stream().mapToLong(tau -> tau.get(counter)).sum();
  }
}
