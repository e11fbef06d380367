package merit.cli;

import java.util.List;
import merit.ref.contract.BuildOption;
import merit.ref.contract.Dimension;
import merit.ref.contract.Feature;
import picocli.CommandLine.Model.OptionSpec;

/** The flag of each build option, with its help. */
final class BuildFlags {
  private record Help(String label, String text) {}

  private BuildFlags() {}

  /** Its value is a list of texts. */
  static OptionSpec of(BuildOption option) {
    Help help = option instanceof Feature feature ? help(feature) : help((Dimension) option);
    return OptionSpec.builder(option.flag())
        .type(List.class)
        .auxiliaryTypes(String.class)
        .arity("1")
        .splitRegex(",")
        .hideParamSyntax(true)
        .paramLabel(help.label)
        .description(help.text)
        .build();
  }

  private static Help help(Dimension option) {
    return switch (option) {
      case TAUS -> new Help("N", "TAUs, from 1 to 32 (default 4).");
      case LANES -> new Help("4|8|16|32", "ALUs per TAU (default 32).");
      case ACC_BITS -> new Help("W", "Accumulator width, from 16 to 32 (default 32).");
      case AXI_BITS -> new Help("64|128|256|512", "Data bus width (default 128).");
      case SRAM -> new Help("single|dual", "Ports of each bank (default single).");
      case READ0_WORDS -> new Help("N", "Buffer of read pipeline 0 (default 256 words a lane).");
      case READ1_WORDS -> new Help("N", "Buffer of read pipeline 1 (default 128 words a lane).");
      case PSUM_WORDS -> new Help("N", "Partial sums per TAU (default 80 a lane).");
      case SHARED_KB ->
          new Help("N", "SRAM that keeps tensors between kernels, up to 4096 (default 0).");
    };
  }

  private static Help help(Feature option) {
    List<Integer> choices = option.choices();
    String standard = " (default " + option.text(option.standard()) + ").";
    int last = choices.get(choices.size() - 1);
    return choices.size() > 3 && last - choices.get(0) == choices.size() - 1
        ? new Help("N", meaning(option) + ", from " + choices.get(0) + " to " + last + standard)
        : new Help(
            String.join("|", choices.stream().map(option::text).toList()),
            meaning(option) + standard);
  }

  private static String meaning(Feature option) {
    return switch (option) {
      case TERMS -> "8-bit products that a lane sums in a cycle";
      case MAPPING ->
          "Write multipliers and registers for any tool, for standard cells, or for DSP48 slices";
      case REGISTERS -> "Registers in a lane";
      case FOR_INDICES -> "The most for indices";
      case PARALLEL_INDICES -> "The most parallel indices";
      case TILE_DIMS -> "The most dimensions of a tile";
      case STORES -> "The most stores";
      case TABLES -> "The most tables";
      case PROGRAM_WORDS -> "Instructions and moves in a program";
      case RESCALE -> "Whether lanes can rescale";
      case COUNTERS -> "Whether TAUs count where their cycles go";
      case ADDRESS_BITS -> "Address width of the master port";
      case QOS -> "Whether the master port has arqos and awqos";
      case WRITE_ROWS -> "Warps of results that a TAU sorts into long bursts";
    };
  }
}
