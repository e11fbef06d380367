package merit.synth.area;

import java.util.List;
import java.util.Locale;
import merit.ref.contract.Mapping;

/** What a build is synthesized for. */
public enum Technology {
  ASIC,
  XILINX,
  ECP5;

  /** The first is the logic. */
  public List<Quantity> quantities() {
    return this == ASIC
        ? List.of(Quantity.GATES, Quantity.SRAM_BITS)
        : List.of(Quantity.LUTS, Quantity.DSPS, Quantity.BLOCK_RAMS, Quantity.SRAM_BITS);
  }

  public Quantity logic() {
    return quantities().get(0);
  }

  /** Those that the area model knows, the smallest first. */
  public List<Mapping> mappings() {
    return switch (this) {
      case ASIC -> List.of(Mapping.CELLS, Mapping.GENERIC);
      case XILINX -> List.of(Mapping.DSP48, Mapping.GENERIC);
      case ECP5 -> List.of(Mapping.GENERIC);
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
