package merit.cli;

import merit.ref.contract.BuildConfig;
import picocli.CommandLine.Option;

/** The choice of engine, with the options that belong to an engine. */
final class EngineOptions {
  enum Kind {
    GOLDEN,
    OPENCL
  }

  @Option(names = "--engine", paramLabel = "golden|opencl", description = "What runs the kernel.")
  private Kind kind = Kind.GOLDEN;

  Kind kind() {
    return kind;
  }

  Engine open(BuildConfig build) {
    return switch (kind) {
      case GOLDEN -> new GoldenEngine(build);
      case OPENCL -> new OpenClEngine(build);
    };
  }
}
