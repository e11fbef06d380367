package merit.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.BuildOption;
import merit.ref.contract.ConfigFile;
import merit.ref.contract.Dimension;
import merit.ref.contract.Preset;
import merit.ref.contract.Signature;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that choose a hardware build, for any command to mix in. */
final class BuildOptions {
  private final Map<BuildOption, OptionSpec> flags = new LinkedHashMap<>();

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

  @Spec
  void addFlags(CommandSpec spec) {
    BuildOption.all().forEach(option -> flags.put(option, BuildFlags.of(option)));
    flags.values().forEach(spec::addOption);
  }

  boolean isGiven() {
    return isWhole() || !values().isEmpty();
  }

  /** Whether a file or a preset gives the options that no flag does. */
  boolean isWhole() {
    return config != null || preset != null;
  }

  /** The values of the flags that were given. */
  Map<BuildOption, List<Integer>> values() {
    Map<BuildOption, List<Integer>> values = new LinkedHashMap<>();
    flags.forEach(
        (option, flag) -> {
          List<String> texts = flag.getValue();
          if (texts != null && texts.isEmpty()) {
            throw new BadInputException(option.flag() + " needs a value");
          } else if (texts != null) {
            values.put(
                option, texts.stream().map(String::strip).map(option::parse).distinct().toList());
          }
        });
    return values;
  }

  BuildConfig build() {
    return with(values(), start(BuildConfig.builder())).build();
  }

  /** The file's or the preset's options, or else these. */
  BuildConfig.Builder start(BuildConfig.Builder defaults) {
    if (config != null && preset != null) {
      throw new BadInputException("--config and --preset each give a whole build; use one of them");
    }
    return config != null
        ? ConfigFile.readBuilder(config)
        : preset != null ? preset.builder() : defaults;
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
    Map<BuildOption, List<Integer>> values = values();
    List<Integer> taus = values.remove(Dimension.TAUS);
    if (taus == null && isWhole()) {
      return List.of(build());
    }
    BuildConfig.Builder builder =
        with(values, start(BuildConfig.builder().accBits(defaultAccBits)));
    return (taus == null ? defaultTaus : taus)
        .stream().sorted().map(count -> builder.taus(count).build()).toList();
  }

  private static BuildConfig.Builder with(
      Map<BuildOption, List<Integer>> values, BuildConfig.Builder builder) {
    values.forEach(
        (option, list) -> {
          if (list.size() > 1) {
            throw new BadInputException(
                "%s takes one %s here, not %s; merit explore takes lists"
                    .formatted(
                        option.flag(),
                        option.isWord() ? "word" : "number",
                        list.stream().map(option::text).toList()));
          }
          option.set(builder, list.get(0));
        });
    return builder;
  }
}
