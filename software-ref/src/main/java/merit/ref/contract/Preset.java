package merit.ref.contract;

import java.util.Locale;

/** Builds with a name. */
public enum Preset {
  PAPER,
  EDGE256,
  EDGE1024,
  FPGA64,
  FPGA256;

  public BuildConfig build() {
    return builder().build();
  }

  public BuildConfig.Builder builder() {
    return switch (this) {
      case PAPER ->
          BuildConfig.builder()
              .accBits(16)
              .set(Feature.MAPPING, Mapping.CELLS.number())
              .set(Feature.REGISTERS, 6)
              .set(Feature.TABLES, 0)
              .set(Feature.PROGRAM_WORDS, 32)
              .set(Feature.RESCALE, 0)
              .set(Feature.WRITE_ROWS, 4);
      case EDGE256 ->
          dense(Mapping.CELLS, 1, 32, 8)
              .set(Feature.REGISTERS, 7)
              .read0Words(16384)
              .read1Words(16384)
              .psumWords(4096)
              .sharedKb(212);
      case EDGE1024 ->
          dense(Mapping.CELLS, 2, 32, 16)
              .axiBits(256)
              .read0Words(32768)
              .read1Words(16384)
              .psumWords(2048)
              .sharedKb(378);
      case FPGA64 -> fpga(4).axiBits(64).read0Words(8192).read1Words(8192).sharedKb(128);
      case FPGA256 -> fpga(16).axiBits(64).read0Words(16384).read1Words(16384).sharedKb(384);
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  private static BuildConfig.Builder dense(Mapping mapping, int taus, int lanes, int terms) {
    return BuildConfig.builder()
        .taus(taus)
        .lanes(lanes)
        .sram(BuildConfig.Sram.DUAL)
        .psumWords(32 * lanes)
        .set(Feature.WRITE_ROWS, 128)
        .set(Feature.TERMS, terms)
        .set(Feature.MAPPING, mapping.number());
  }

  private static BuildConfig.Builder fpga(int lanes) {
    return dense(Mapping.DSP48, 1, lanes, 16)
        .set(Feature.FOR_INDICES, 5)
        .set(Feature.PARALLEL_INDICES, 5)
        .set(Feature.TILE_DIMS, 5)
        .set(Feature.STORES, 1);
  }
}
