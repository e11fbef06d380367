package merit.explore;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import merit.ref.BadInputException;
import merit.ref.Names;
import merit.synth.area.Quantity;
import merit.synth.area.Technology;

/** The FPGAs of common boards, from their data sheets. Block RAMs are of 18 kbit. */
public enum FpgaPart {
  ARTIX7_35T("xc7a35t", Technology.XILINX, 20_800, 90, 100),
  ARTIX7_100T("xc7a100t", Technology.XILINX, 63_400, 240, 270),
  ZYNQ_7020("xc7z020", Technology.XILINX, 53_200, 220, 280),
  KRIA_K26("xck26", Technology.XILINX, 117_120, 1248, 288),
  ECP5_85("lfe5u85", Technology.ECP5, 83_640, 156, 208);

  /** The rest of the LUTs is for the system around the processor, and lets a design route. */
  private static final int USABLE_PERCENT = 80;

  private final String number;
  private final Technology technology;
  private final long luts;
  private final long dsps;
  private final long blockRams;

  FpgaPart(String number, Technology technology, long luts, long dsps, long blockRams) {
    this.number = number;
    this.technology = technology;
    this.luts = luts;
    this.dsps = dsps;
    this.blockRams = blockRams;
  }

  /** By name or by part number, in any case and with any punctuation or suffix. */
  public static FpgaPart named(String text) {
    String given = plain(text);
    List<String> names = Arrays.stream(values()).map(FpgaPart::toString).toList();
    return Arrays.stream(values())
        .filter(
            part ->
                Stream.of(plain(part.name()), part.number).anyMatch(given::startsWith)
                    || given.equals(plain(part.name().replaceFirst(".*_", ""))))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "--device must be one of %s, not '%s'%s"
                        .formatted(String.join(", ", names), text, Names.suggestion(text, names))));
  }

  public Technology technology() {
    return technology;
  }

  public Map<Quantity, Long> usable() {
    return Map.of(
        Quantity.LUTS, luts * USABLE_PERCENT / 100,
        Quantity.DSPS, dsps,
        Quantity.BLOCK_RAMS, blockRams);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static String plain(String text) {
    return text.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
  }
}
