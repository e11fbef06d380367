package merit.verif.sim;

import java.util.Set;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;

/** The timing of the memory behind the design's AXI master port. */
public sealed interface MemoryModel {
  int DEFAULT_OUTSTANDING = 64;

  /** The most bursts that it has accepted and not answered, in each direction. */
  int outstanding();

  /** Cycles added to each read and to each write response. */
  int extraLatency();

  /** One beat a cycle each way, answered in the next cycle plus {@code extraLatency}. */
  record Ideal(int extraLatency, int outstanding) implements MemoryModel {
    public Ideal {
      check(extraLatency, outstanding);
    }

    public Ideal(int extraLatency) {
      this(extraLatency, DEFAULT_OUTSTANDING);
    }
  }

  /** Seeded latency, back-pressure, reordering and noise, on the control port too. */
  record Jitter(int outstanding) implements MemoryModel {
    public Jitter {
      check(0, outstanding);
    }

    @Override
    public int extraLatency() {
      return 0;
    }
  }

  /** DDR3-1600K against a 400 MHz core. */
  record Ddr3(int channelBits, int channels, int extraLatency, int outstanding)
      implements MemoryModel {
    public Ddr3(int channelBits, int channels) {
      this(channelBits, channels, 0, DEFAULT_OUTSTANDING);
    }

    public Ddr3 {
      check(extraLatency, outstanding);
      if (!Set.of(8, 16, 32, 64).contains(channelBits)) {
        throw new BadInputException("a DDR3 channel has 8, 16, 32 or 64 bits, not " + channelBits);
      }
      if (!Set.of(1, 2, 4, 8).contains(channels)) {
        throw new BadInputException("DDR3 has 1, 2, 4 or 8 channels, not " + channels);
      }
    }

    /** The peak of all channels, in bytes per core cycle. */
    public int peakBytesPerCycle() {
      return channels * channelBits / 2;
    }
  }

  /** The most 16-bit words that this memory and the build's bus can move in a cycle. */
  default double peakWordsPerCycle(BuildConfig build) {
    double bus = build.lineWords();
    return this instanceof Ddr3 ddr3 ? Math.min(bus, ddr3.peakBytesPerCycle() / 2.0) : bus;
  }

  static Ideal ideal() {
    return new Ideal(0);
  }

  static Jitter jitter() {
    return new Jitter(DEFAULT_OUTSTANDING);
  }

  /** The paper's memory: two 8-bit channels, 3.2 GB/s. */
  static Ddr3 ddr3() {
    return new Ddr3(8, 2);
  }

  static MemoryModel named(String name) {
    return switch (name) {
      case "ideal" -> ideal();
      case "jitter" -> jitter();
      case "ddr3" -> ddr3();
      default ->
          throw new BadInputException(
              "the memory model is ddr3, ideal or jitter, not '" + name + "'");
    };
  }

  private static void check(int extraLatency, int outstanding) {
    if (extraLatency < 0) {
      throw new BadInputException("the memory latency cannot be negative: " + extraLatency);
    }
    if (outstanding < 1) {
      throw new BadInputException("the memory must accept at least one burst, not " + outstanding);
    }
  }
}
