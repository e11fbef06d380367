package merit.synth.fpga;

import java.util.List;
import java.util.Locale;
import java.util.Map;

/** An FPGA family, and how much of each resource its primitives take. */
public enum Family {
  XILINX(
      "Xilinx 7 series; block RAMs of 18 kbit",
      new Use("LUT[1-6]|INV|SRL\\w+", Resource.LUTS, 1),
      new Use("FD[CPRS]E", Resource.FLIP_FLOPS, 1),
      new Use("DSP48E1", Resource.DSPS, 1),
      new Use("RAMB18E1", Resource.BLOCK_RAMS, 1),
      new Use("RAMB36E1", Resource.BLOCK_RAMS, 2),
      new Use("RAM(32|64)X1S", Resource.RAM_LUTS, 1),
      new Use("RAM(32|64)X1D|RAM128X1S", Resource.RAM_LUTS, 2),
      new Use("RAM(32|64)M|RAM128X1D|RAM256X1S", Resource.RAM_LUTS, 4)),
  ECP5(
      "Lattice ECP5; block RAMs of 18 kbit",
      new Use("LUT4", Resource.LUTS, 1),
      new Use("CCU2C", Resource.LUTS, 2),
      new Use("TRELLIS_FF", Resource.FLIP_FLOPS, 1),
      new Use("MULT18X18D", Resource.DSPS, 1),
      new Use("DP16KD|PDPW16KD", Resource.BLOCK_RAMS, 1),
      new Use("TRELLIS_DPR16X4", Resource.RAM_LUTS, 6));

  /** What the report counts. */
  public enum Resource {
    LUTS("luts", "LUTs as logic"),
    RAM_LUTS("ramLuts", "LUTs as RAM"),
    FLIP_FLOPS("flipFlops", "flip-flops"),
    DSPS("dsps", "DSPs"),
    BLOCK_RAMS("blockRams", "block RAMs");

    final String key;
    final String label;

    Resource(String key, String label) {
      this.key = key;
      this.label = label;
    }
  }

  private record Use(String cells, Resource resource, int amount) {}

  final String description;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<Use> uses;

  Family(String description, Use... uses) {
    this.description = description;
    this.uses = List.of(uses);
  }

  String target() {
    return name().toLowerCase(Locale.ROOT);
  }

  long count(Resource resource, Map<String, Long> cells) {
    long total = 0;
    for (Use use : uses) {
      for (Map.Entry<String, Long> cell : cells.entrySet()) {
        if (use.resource() == resource && cell.getKey().matches(use.cells())) {
          total += use.amount() * cell.getValue();
        }
      }
    }
    return total;
  }
}
