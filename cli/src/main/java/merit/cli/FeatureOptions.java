package merit.cli;

import java.util.EnumMap;
import java.util.Map;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import picocli.CommandLine.Option;

/** The build options that add dense lanes, or leave out what a build need not pay for. */
final class FeatureOptions {
  private final Map<Feature, String> given = new EnumMap<>(Feature.class);

  @Option(
      names = "--terms",
      paramLabel = "1|4|8|16",
      description = "8-bit products that a lane sums in a cycle (default 1).")
  void terms(String value) {
    given.put(Feature.TERMS, value);
  }

  @Option(
      names = "--mapping",
      paramLabel = "generic|cells|dsp48",
      description =
          "Write multipliers and registers for any tool (the default), for standard cells, or for DSP48 slices.")
  void mapping(String value) {
    given.put(Feature.MAPPING, value);
  }

  @Option(
      names = "--registers",
      paramLabel = "N",
      description = "Registers in a lane, from 4 to 12 (default 12).")
  void registers(String value) {
    given.put(Feature.REGISTERS, value);
  }

  @Option(
      names = "--for-indices",
      paramLabel = "N",
      description = "The most for indices, from 2 to 6 (default 6).")
  void forIndices(String value) {
    given.put(Feature.FOR_INDICES, value);
  }

  @Option(
      names = "--parallel-indices",
      paramLabel = "N",
      description = "The most parallel indices, from 2 to 6 (default 6).")
  void parallelIndices(String value) {
    given.put(Feature.PARALLEL_INDICES, value);
  }

  @Option(
      names = "--tile-dims",
      paramLabel = "N",
      description = "The most dimensions of a tile, from 3 to 6 (default 6).")
  void tileDims(String value) {
    given.put(Feature.TILE_DIMS, value);
  }

  @Option(names = "--stores", paramLabel = "1|2", description = "The most stores (default 2).")
  void stores(String value) {
    given.put(Feature.STORES, value);
  }

  @Option(names = "--tables", paramLabel = "0|1|2", description = "The most tables (default 2).")
  void tables(String value) {
    given.put(Feature.TABLES, value);
  }

  @Option(
      names = "--program-words",
      paramLabel = "32|64|128|256",
      description = "Instructions and moves in a program (default 256).")
  void programWords(String value) {
    given.put(Feature.PROGRAM_WORDS, value);
  }

  @Option(
      names = "--rescale",
      paramLabel = "yes|no",
      description = "Whether lanes can rescale (default yes).")
  void rescale(String value) {
    given.put(Feature.RESCALE, value);
  }

  @Option(
      names = "--counters",
      paramLabel = "yes|no",
      description = "Whether TAUs count where their cycles go (default yes).")
  void counters(String value) {
    given.put(Feature.COUNTERS, value);
  }

  @Option(
      names = "--address-bits",
      paramLabel = "N",
      description = "Address width of the master port, from 32 to 64 (default 32).")
  void addressBits(String value) {
    given.put(Feature.ADDRESS_BITS, value);
  }

  @Option(
      names = "--qos",
      paramLabel = "yes|no",
      description = "Whether the master port has arqos and awqos (default no).")
  void qos(String value) {
    given.put(Feature.QOS, value);
  }

  @Option(
      names = "--write-rows",
      paramLabel = "4|8|32|64|128|256",
      description = "Warps of results that a TAU sorts into long bursts (default 64).")
  void writeRows(String value) {
    given.put(Feature.WRITE_ROWS, value);
  }

  boolean isGiven() {
    return !given.isEmpty();
  }

  void applyTo(BuildConfig.Builder builder) {
    given.forEach((feature, text) -> builder.set(feature, feature.parse(text)));
  }
}
