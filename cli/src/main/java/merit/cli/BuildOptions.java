package merit.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.ConfigFile;
import merit.ref.contract.Preset;
import merit.ref.contract.Signature;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that choose a hardware build, for any command to mix in. */
final class BuildOptions {
  @Option(
      names = "--taus",
      paramLabel = "N",
      split = ",",
      description = "TAUs, from 1 to 32 (default 4).")
  private List<Integer> taus = new ArrayList<>();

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
      names = "--shared-kb",
      paramLabel = "N",
      description = "SRAM that keeps tensors between kernels, up to 4096 (default 0).")
  private @Nullable Integer sharedKb;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Take the build from a config.json; the options above override it.")
  private @Nullable Path config;

  @Option(
      names = "--preset",
      paramLabel = "NAME",
      description =
          "Start from paper, edge256, edge1024, fpga64 or fpga256; other options override it.")
  private @Nullable Preset preset;

  @Mixin private final FeatureOptions features = new FeatureOptions();

  boolean isGiven() {
    return !taus.isEmpty()
        || features.isGiven()
        || Stream.of(
                lanes,
                accBits,
                axiBits,
                sram,
                read0Words,
                read1Words,
                psumWords,
                sharedKb,
                config,
                preset)
            .anyMatch(Objects::nonNull);
  }

  BuildConfig build() {
    if (taus.size() > 1) {
      throw new BadInputException("--taus takes one number here, not " + taus);
    }
    BuildConfig.Builder builder = withoutTaus(BuildConfig.builder());
    taus.forEach(builder::taus);
    return builder.build();
  }

  /** Says so if the hardware that came with the config.json will refuse what we compile. */
  void warnOfOtherHardware(PrintWriter err) {
    int format = config == null ? Signature.FORMAT_VERSION : ConfigFile.hardwareFormat(config);
    if (format != Signature.FORMAT_VERSION) {
      err.printf(
          "warning: %s came with hardware of format %d, which will refuse this image of format %d."
              + " Generate the hardware again from the same file, or compile with the release that generated it.%n",
          config, format, Signature.FORMAT_VERSION);
    }
  }

  /** A build for each TAU count, with other defaults than those of a single build. */
  List<BuildConfig> builds(List<Integer> defaultTaus, int defaultAccBits) {
    if (taus.isEmpty() && (config != null || preset != null)) {
      return List.of(build());
    }
    BuildConfig.Builder builder = withoutTaus(BuildConfig.builder().accBits(defaultAccBits));
    return (taus.isEmpty() ? defaultTaus : taus)
        .stream().distinct().sorted().map(count -> builder.taus(count).build()).toList();
  }

  private BuildConfig.Builder withoutTaus(BuildConfig.Builder defaults) {
    if (config != null && preset != null) {
      throw new BadInputException("--config and --preset each give a whole build; use one of them");
    }
    BuildConfig.Builder builder =
        config != null
            ? ConfigFile.readBuilder(config)
            : preset != null ? preset.builder() : defaults;
    features.applyTo(builder);
    Optional.ofNullable(lanes).ifPresent(builder::lanes);
    Optional.ofNullable(accBits).ifPresent(builder::accBits);
    Optional.ofNullable(axiBits).ifPresent(builder::axiBits);
    Optional.ofNullable(sram).ifPresent(builder::sram);
    Optional.ofNullable(read0Words).ifPresent(builder::read0Words);
    Optional.ofNullable(read1Words).ifPresent(builder::read1Words);
    Optional.ofNullable(psumWords).ifPresent(builder::psumWords);
    Optional.ofNullable(sharedKb).ifPresent(builder::sharedKb);
    return builder;
  }
}
