package merit.cli;

import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import merit.explore.AreaLimits;
import merit.explore.FpgaPart;
import merit.ref.BadInputException;
import merit.synth.area.AreaModel;
import merit.synth.area.Quantity;
import merit.synth.area.Technology;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The limits of area that a build must keep. */
final class LimitOptions {
  private static final Pattern GATES = Pattern.compile("([0-9]{1,12}(?:\\.[0-9]+)?)([km]?)");

  @Option(
      names = "--max-gates",
      paramLabel = "N",
      description = "The most gates of logic, as merit synth counts them: 600000, 600k or 0.6M.")
  private @Nullable String gates;

  @Option(names = "--max-sram-kb", paramLabel = "N", description = "The most SRAM of all kinds.")
  private @Nullable Integer sramKb;

  @Option(
      names = "--device",
      paramLabel = "NAME",
      description = "Fit an FPGA: artix7-35t, artix7-100t, zynq-7020, kria-k26 or ecp5-85.")
  private @Nullable String device;

  AreaLimits limits() {
    Map<Quantity, Long> most = new EnumMap<>(Quantity.class);
    Technology technology = Technology.ASIC;
    if (device != null && gates != null) {
      throw new BadInputException("--max-gates is for standard cells, and --device for an FPGA");
    } else if (device != null) {
      FpgaPart part = FpgaPart.named(device);
      technology = part.technology();
      most.putAll(part.usable());
    } else if (gates != null) {
      most.put(Quantity.GATES, gates(gates));
    }
    if (sramKb != null && sramKb < 1) {
      throw new BadInputException("--max-sram-kb must be at least 1, not " + sramKb);
    } else if (sramKb != null) {
      most.put(Quantity.SRAM_BITS, (long) sramKb * Quantity.BITS_A_KB);
    }
    return new AreaLimits(AreaModel.of(technology), most);
  }

  private static long gates(String text) {
    Matcher parts =
        GATES.matcher(text.replaceAll("[,_ ](?=[0-9]{3})", "").toLowerCase(Locale.ROOT));
    long gates = 0;
    if (parts.matches()) {
      int zeros = parts.group(2).isEmpty() ? 0 : parts.group(2).equals("k") ? 3 : 6;
      gates = new BigDecimal(parts.group(1)).movePointRight(zeros).longValue();
    }
    if (gates < 1) {
      throw new BadInputException(
          "--max-gates must be a positive number such as 600000 or 600k, not '" + text + "'");
    }
    return gates;
  }
}
