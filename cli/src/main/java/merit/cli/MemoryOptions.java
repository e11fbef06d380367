package merit.cli;

import java.util.Objects;
import merit.ref.BadInputException;
import merit.verif.sim.MemoryModel;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The memory behind the simulated processor. */
final class MemoryOptions {
  @Option(
      names = "--memory",
      paramLabel = "ddr3|ideal|jitter",
      description = "The memory model (default ddr3).")
  private String name = "ddr3";

  @Option(
      names = "--ddr-bits",
      paramLabel = "8|16|32|64",
      description = "Width of each ddr3 channel (default 8).")
  private @Nullable Integer channelBits;

  @Option(
      names = "--ddr-channels",
      paramLabel = "1|2|4|8",
      description = "Channels of ddr3 (default 2).")
  private @Nullable Integer channels;

  @Option(
      names = "--latency",
      paramLabel = "CYCLES",
      description = "Added latency of ideal (default 0).")
  private @Nullable Integer latency;

  String name() {
    return name;
  }

  MemoryModel model() {
    MemoryModel model = MemoryModel.named(name);
    if (latency != null && !(model instanceof MemoryModel.Ideal)) {
      throw new BadInputException("--latency is only for --memory ideal");
    } else if (model instanceof MemoryModel.Ddr3 paper) {
      return new MemoryModel.Ddr3(
          Objects.requireNonNullElse(channelBits, paper.channelBits()),
          Objects.requireNonNullElse(channels, paper.channels()));
    } else if (channelBits != null || channels != null) {
      throw new BadInputException("--ddr-bits and --ddr-channels are only for --memory ddr3");
    }
    return latency == null ? model : new MemoryModel.Ideal(latency);
  }
}
