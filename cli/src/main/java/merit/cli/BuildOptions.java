package merit.cli;

import java.nio.file.Path;
import java.util.Optional;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.ConfigFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose a hardware build, for any command to mix in. */
final class BuildOptions {
  @Option(names = "--taus", paramLabel = "N", description = "TAUs, from 1 to 32 (default 4).")
  private @Nullable Integer taus;

  @Option(names = "--lanes", paramLabel = "4|8|16|32", description = "ALUs per TAU (default 32).")
  private @Nullable Integer lanes;

  @Option(
      names = "--acc-bits",
      paramLabel = "W",
      description = "Accumulator width, from 16 to 32 (default 32).")
  private @Nullable Integer accBits;

  @Option(
      names = "--axi-bits",
      paramLabel = "64|128|256|512",
      description = "Data bus width (default 128).")
  private @Nullable Integer axiBits;

  @Option(
      names = "--sram",
      paramLabel = "single|dual",
      description = "Ports of each bank (default single).")
  private BuildConfig.@Nullable Sram sram;

  @Option(
      names = "--read0-words",
      paramLabel = "N",
      description = "Buffer of read pipeline 0 (default 256 words a lane).")
  private @Nullable Integer read0Words;

  @Option(
      names = "--read1-words",
      paramLabel = "N",
      description = "Buffer of read pipeline 1 (default 128 words a lane).")
  private @Nullable Integer read1Words;

  @Option(
      names = "--psum-words",
      paramLabel = "N",
      description = "Partial sums per TAU (default 80 a lane).")
  private @Nullable Integer psumWords;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Take the build from a config.json; the options above override it.")
  private @Nullable Path config;

  BuildConfig build() {
    BuildConfig.Builder builder =
        config == null ? BuildConfig.builder() : ConfigFile.readBuilder(config);
    Optional.ofNullable(taus).ifPresent(builder::taus);
    Optional.ofNullable(lanes).ifPresent(builder::lanes);
    Optional.ofNullable(accBits).ifPresent(builder::accBits);
    Optional.ofNullable(axiBits).ifPresent(builder::axiBits);
    Optional.ofNullable(sram).ifPresent(builder::sram);
    Optional.ofNullable(read0Words).ifPresent(builder::read0Words);
    Optional.ofNullable(read1Words).ifPresent(builder::read1Words);
    Optional.ofNullable(psumWords).ifPresent(builder::psumWords);
    return builder.build();
  }
}
