package merit.ref.contract;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import merit.ref.BadInputException;
import org.jspecify.annotations.Nullable;

/** The parameters of one hardware build. They are checked here and nowhere else. */
public final class BuildConfig {
  /** The ports of each read-pipeline bank. */
  public enum Sram {
    SINGLE,
    DUAL
  }

  public static final int MAX_TAUS = 32;
  public static final int MAX_SHARED_KB = 4096;

  // Buffers are limited and defaulted in rows, so that they scale with the lane count.
  private static final int MIN_READ_ROWS = 16;
  private static final int MAX_READ_ROWS = 1024;
  private static final int MIN_PSUM_ROWS = 8;
  private static final int MAX_PSUM_ROWS = 256;

  /** A shallower queue would be smaller as registers than as an SRAM. */
  private static final int MIN_QUEUED_STEPS = 32;

  private final int taus;
  private final int lanes;
  private final int accBits;
  private final int axiBits;
  private final Sram sram;
  private final int read0Words;
  private final int read1Words;
  private final int psumWords;
  private final int sharedKb;
  private final Map<Feature, Integer> features;
  private final int terms;

  private BuildConfig(Builder from) {
    taus = from.taus;
    lanes = from.lanes;
    accBits = from.accBits;
    axiBits = from.axiBits;
    sram = from.sram;
    sharedKb = from.sharedKb;
    features = new EnumMap<>(from.features);
    terms = get(Feature.TERMS);
    features.forEach(
        (feature, value) -> {
          if (!feature.choices().contains(value)) {
            throw feature.refusal(String.valueOf(value));
          }
        });
    requirePowerOfTwo("--lanes", lanes, 4, 32);
    read0Words = from.read0Words == null ? 256 * rowWords(0) : from.read0Words;
    read1Words = from.read1Words == null ? 128 * rowWords(1) : from.read1Words;
    psumWords = from.psumWords == null ? 80 * lanes : from.psumWords;

    requireRange("--taus", taus, 1, MAX_TAUS);
    requireRange("--shared-kb", sharedKb, 0, MAX_SHARED_KB);
    requireRange("--acc-bits", accBits, 16, 32);
    requirePowerOfTwo("--axi-bits", axiBits, 64, 512);
    for (int p = 0; p < Layout.PIPELINES; p++) {
      int most = Math.min(MAX_READ_ROWS * rowWords(p), (1 << Layout.BUFFER_BITS) / Short.BYTES);
      requirePowerOfTwo("--read" + p + "-words", readWords(p), MIN_READ_ROWS * rowWords(p), most);
    }
    requireRange("--psum-words", psumWords, MIN_PSUM_ROWS * lanes, MAX_PSUM_ROWS * lanes);
    if (psumWords % lanes != 0) {
      throw new BadInputException(
          "--psum-words must be a multiple of the " + lanes + " lanes, not " + psumWords);
    }
  }

  /** The paper's processor, with 32-bit accumulators. */
  public static BuildConfig defaults() {
    return builder().build();
  }

  public static Builder builder() {
    return new Builder();
  }

  /** A builder that starts from this build, buffer sizes included. */
  public Builder toBuilder() {
    Builder builder = builder();
    features.forEach(builder::set);
    return builder
        .taus(taus)
        .lanes(lanes)
        .accBits(accBits)
        .axiBits(axiBits)
        .sram(sram)
        .read0Words(read0Words)
        .read1Words(read1Words)
        .psumWords(psumWords)
        .sharedKb(sharedKb);
  }

  public int taus() {
    return taus;
  }

  public int lanes() {
    return lanes;
  }

  public int accBits() {
    return accBits;
  }

  public int axiBits() {
    return axiBits;
  }

  public Sram sram() {
    return sram;
  }

  /** The 16-bit words in the buffer of read pipeline 0 or 1. */
  public int readWords(int pipeline) {
    return pipeline == 0 ? read0Words : read1Words;
  }

  public int psumWords() {
    return psumWords;
  }

  /** The SRAM that all TAUs share, and that keeps its contents between kernels. 0 for none. */
  public int sharedKb() {
    return sharedKb;
  }

  public int sharedBytes() {
    return sharedKb * 1024;
  }

  /** The shared SRAM reads one bus line in a cycle, and writes one. */
  public int sharedLines() {
    return sharedBytes() / lineBytes();
  }

  /** The words in each bank of read pipeline 0 or 1. */
  public int readRows(int pipeline) {
    return readWords(pipeline) / rowWords(pipeline);
  }

  public int psumRows() {
    return psumWords / lanes;
  }

  public int get(Feature feature) {
    return features.getOrDefault(feature, feature.standard());
  }

  public boolean has(Feature feature) {
    return get(feature) > 0;
  }

  /** The width of an address on the master port. */
  public int addressBits() {
    return get(Feature.ADDRESS_BITS);
  }

  /** Whether the processor's own 32-bit addresses reach the bus through a table of segments. */
  public boolean hasSegments() {
    return addressBits() > Layout.ADDRESS_BITS;
  }

  public Mapping mapping() {
    return List.of(Mapping.values()).get(get(Feature.MAPPING));
  }

  /** The 8-bit products that a lane can sum in a cycle. */
  public int terms() {
    return terms;
  }

  public boolean isDense() {
    return terms() > 1;
  }

  /** The most 8-bit MACs in a cycle. */
  public int macs() {
    return alus() * terms();
  }

  /** In a DOT each lane meets one row of terms from each pipeline. This many bits pick that row. */
  public int dotRowBits(int pipeline) {
    return (laneBits() + 1 - pipeline) / 2;
  }

  /** Whether a DOT can take a tensor whose rows, and not its terms, are neighbours in memory. */
  public boolean takesColumns() {
    return isDense() && bankBytes(0) <= 1 << dotRowBits(0);
  }

  /** The width of a bank: two bytes, or as many as it takes to deliver those rows at once. */
  public int bankBytes(int pipeline) {
    return Math.max(Short.BYTES, (terms() << dotRowBits(pipeline)) / lanes);
  }

  /** The width of a byte address in a read pipeline's buffer. */
  public int bufferBits(int pipeline) {
    return Integer.numberOfTrailingZeros(Short.BYTES * readWords(pipeline));
  }

  /** The same for the larger buffer. */
  public int bufferBits() {
    return Math.max(bufferBits(0), bufferBits(1));
  }

  /** The slots of the descriptor: first those for {@code for} indices, then the parallel ones. */
  public int loopSlots() {
    return get(Feature.FOR_INDICES);
  }

  public int slots() {
    return loopSlots() + get(Feature.PARALLEL_INDICES);
  }

  /** The bytes that a read pipeline can take in one cycle. */
  public int pieceBytes() {
    return Math.min(lanes * bankBytes(1), lineBytes());
  }

  public int lineBytes() {
    return axiBits / Byte.SIZE;
  }

  /** The lanes whose results a write pipeline can send in one cycle. */
  public int windowLanes() {
    return Math.min(lanes, lineWords());
  }

  /** The same if each lane has that many units, from neighbouring rows of the results' buffer. */
  public int chunkLanes(int units) {
    return units == 1
        ? windowLanes()
        : Math.min(lanes / StoreFields.MAX_UNITS, Integer.highestOneBit(windowLanes() / units));
  }

  /** How many runs of a quarter of the lanes can leave as one, from neighbouring rows. */
  public int joinedRuns() {
    return lanes == StoreFields.MAX_UNITS ? 1 : StoreFields.MAX_UNITS * windowLanes() / lanes;
  }

  /** The width of a row's number in one half of that buffer. */
  public int batchBits() {
    return Integer.numberOfTrailingZeros(get(Feature.WRITE_ROWS)) - 1;
  }

  /** The most beats in a write burst. A build with a buffer of few rows keeps few beats too. */
  public int writeBurst() {
    return queuesBeatsInSram() ? 16 : 4;
  }

  public boolean queuesBeatsInSram() {
    return get(Feature.WRITE_ROWS) > 8;
  }

  /**
   * The steps of all TAUs by which the dispatcher can be ahead: enough for a buffer full of tiles.
   */
  public int queuedSteps() {
    return Math.max(MIN_QUEUED_STEPS, Integer.highestOneBit(2 * Layout.MAX_TILES * taus - 1));
  }

  public int storeTaps() {
    return Math.min(Layout.STORE_TAPS, get(Feature.PROGRAM_WORDS));
  }

  /** The bank hash serves strides up to 2 to this power. */
  public int maxHash() {
    return Math.min(3, Integer.numberOfTrailingZeros(windowLanes()));
  }

  public int alus() {
    return taus * lanes;
  }

  public int laneBits() {
    return Integer.numberOfTrailingZeros(lanes);
  }

  /** The 16-bit words in one beat of the AXI data bus. */
  public int lineWords() {
    return axiBits / 16;
  }

  /** The command-line flags that select this build. A feature at its default is left out. */
  public String flags() {
    return BuildOption.all().stream()
        .filter(option -> option != Dimension.SHARED_KB || sharedKb > 0)
        .filter(option -> !(option instanceof Feature one && get(one) == one.standard()))
        .map(option -> option.setting(option.of(this)))
        .collect(Collectors.joining(" "));
  }

  /** The build that {@link #flags} describes. */
  public static BuildConfig ofFlags(String flags) {
    Builder builder = builder();
    List<String> words = List.of(flags.split(" "));
    for (BuildOption option : BuildOption.all()) {
      int at = words.indexOf(option.flag());
      if (at >= 0) {
        option.set(builder, option.parse(words.get(at + 1)));
      }
    }
    return builder.build();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof BuildConfig build && flags().equals(build.flags());
  }

  @Override
  public int hashCode() {
    return flags().hashCode();
  }

  @Override
  public String toString() {
    return flags();
  }

  /** The 16-bit words in one row of a read pipeline's banks. */
  private int rowWords(int pipeline) {
    return lanes * bankBytes(pipeline) / Short.BYTES;
  }

  private static void requireRange(String flag, int value, int min, int max) {
    if (value < min || value > max) {
      throw new BadInputException(flag + " must be from " + min + " to " + max + ", not " + value);
    }
  }

  private static void requirePowerOfTwo(String flag, int value, int min, int max) {
    if (value < min || value > max || Integer.bitCount(value) != 1) {
      throw new BadInputException(
          flag + " must be a power of two from " + min + " to " + max + ", not " + value);
    }
  }

  /** Collects parameters. A buffer size that is not set follows the lane count. */
  public static final class Builder {
    private int taus = 4;
    private int lanes = 32;
    private int accBits = 32;
    private int axiBits = 128;
    private int sharedKb;
    private Sram sram = Sram.SINGLE;
    private @Nullable Integer read0Words;
    private @Nullable Integer read1Words;
    private @Nullable Integer psumWords;

    private final Map<Feature, Integer> features = new EnumMap<>(Feature.class);

    private Builder() {}

    public Builder set(Feature feature, int value) {
      features.put(feature, value);
      return this;
    }

    public Builder taus(int value) {
      taus = value;
      return this;
    }

    public Builder lanes(int value) {
      lanes = value;
      return this;
    }

    public Builder accBits(int value) {
      accBits = value;
      return this;
    }

    public Builder axiBits(int value) {
      axiBits = value;
      return this;
    }

    public Builder sram(Sram value) {
      sram = value;
      return this;
    }

    public Builder read0Words(int value) {
      read0Words = value;
      return this;
    }

    public Builder read1Words(int value) {
      read1Words = value;
      return this;
    }

    public Builder psumWords(int value) {
      psumWords = value;
      return this;
    }

    public Builder sharedKb(int value) {
      sharedKb = value;
      return this;
    }

    /** Checks the parameters, and throws {@link BadInputException} for the first bad one. */
    public BuildConfig build() {
      return new BuildConfig(this);
    }
  }
}
