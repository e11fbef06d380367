package merit.cli;

import java.nio.file.Path;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.verif.sim.MemoryModel;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The choice of engine, with the options that belong to an engine. */
final class EngineOptions {
  enum Kind {
    RTL,
    GOLDEN,
    OPENCL
  }

  @Option(
      names = "--engine",
      paramLabel = "rtl|golden|opencl",
      description = "What runs the kernel (default rtl).")
  private Kind kind = Kind.RTL;

  @Mixin private final MemoryOptions memory = new MemoryOptions();

  @Option(names = "--wave", paramLabel = "FILE", description = "Write the RTL's signals as FST.")
  private @Nullable Path wave;

  Kind kind() {
    return kind;
  }

  MemoryModel memory() {
    return memory.model();
  }

  Engine open(BuildConfig build, Engine.Context context) {
    MemoryModel model = memory.model();
    if (wave != null && kind != Kind.RTL) {
      throw new BadInputException("--wave is only for --engine rtl");
    }
    return switch (kind) {
      case RTL -> new RtlEngine(build, model, wave, context);
      case GOLDEN -> new GoldenEngine(build);
      case OPENCL -> new OpenClEngine(build);
    };
  }
}
