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
      description = "Added latency of ddr3 or ideal (default 0).")
  private @Nullable Integer latency;

  @Option(
      names = "--outstanding",
      paramLabel = "N",
      description = "Bursts that the memory accepts in each direction (default 64).")
  private int outstanding = MemoryModel.DEFAULT_OUTSTANDING;

  String name() {
    return name;
  }

  MemoryModel model() {
    MemoryModel model = MemoryModel.named(name);
    int added = Objects.requireNonNullElse(latency, 0);
    if (model instanceof MemoryModel.Ddr3 paper) {
      return new MemoryModel.Ddr3(
          Objects.requireNonNullElse(channelBits, paper.channelBits()),
          Objects.requireNonNullElse(channels, paper.channels()),
          added,
          outstanding);
    } else if (channelBits != null || channels != null) {
      throw new BadInputException("--ddr-bits and --ddr-channels are only for --memory ddr3");
    } else if (model instanceof MemoryModel.Ideal) {
      return new MemoryModel.Ideal(added, outstanding);
    } else if (latency != null) {
      throw new BadInputException("--latency is only for --memory ddr3 and ideal");
    }
    return new MemoryModel.Jitter(outstanding);
  }
}
