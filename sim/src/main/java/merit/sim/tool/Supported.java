package merit.sim.tool;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import merit.ref.ToolException;

/** The outside tools that MERIT starts, each with the oldest version that will do. */
public enum Supported {
  VERILATOR("5.006", "--version", "simulating the RTL"),
  CXX("8", "--version", "simulating the RTL"),
  MAKE("3.81", "--version", "simulating the RTL"),
  YOSYS("0.23", "-V", "merit synth, and proofs"),
  OPENSTA("2.0.17", "-version", "merit synth for standard cells"),
  ICARUS("11.0", "-V", "four-state tests"),
  Z3("4.8", "--version", "proofs");

  private static final Pattern NUMBER = Pattern.compile("\\b\\d{1,6}(\\.\\d{1,6})+");
  private static final Map<Supported, String> BANNERS = new ConcurrentHashMap<>();

  private final String oldest;
  private final String option;
  private final String purpose;

  Supported(String oldest, String option, String purpose) {
    this.oldest = oldest;
    this.option = option;
    this.purpose = purpose;
  }

  public Tool tool() {
    return switch (this) {
      case VERILATOR -> Tool.VERILATOR;
      case CXX -> Tool.CXX;
      case MAKE -> Tool.MAKE;
      case YOSYS -> Tool.YOSYS;
      case OPENSTA -> Tool.STA;
      case ICARUS -> Tool.ICARUS;
      case Z3 -> new Tool("z3", "z3");
    };
  }

  public String oldest() {
    return oldest;
  }

  public String purpose() {
    return purpose;
  }

  /** The line in which the tool names its build. Throws, with the remedy, if it will not do. */
  public String require() {
    String banner = BANNERS.get(this);
    if (banner == null) {
      banner = check(tool().run(Path.of("/"), List.of(option)));
      BANNERS.put(this, banner);
    }
    return banner;
  }

  /** The version alone; otherwise as {@link #require}. */
  public String version() {
    return versionIn(require());
  }

  /** A tool that names no version, as one built from a snapshot may, gets its chance. */
  String check(String printed) {
    // Perl's warnings about the locale may come first.
    String banner =
        printed
            .lines()
            .filter(line -> !line.startsWith("perl:") && !line.startsWith("\t"))
            .filter(line -> NUMBER.matcher(line).find())
            .findFirst()
            .orElse(printed.strip());
    String found = versionIn(banner);
    if (!found.isEmpty() && Arrays.compare(parts(found), parts(oldest)) < 0) {
      throw new ToolException(
          String.format(
              Locale.ROOT,
              "%s %s is too old. Put version %s or later on the PATH; Debian has one from release"
                  + " 12 on.",
              tool().program(),
              found,
              oldest));
    }
    return banner;
  }

  private static String versionIn(String banner) {
    Matcher number = NUMBER.matcher(banner);
    return number.find() ? number.group() : "";
  }

  private static int[] parts(String version) {
    return Stream.of(version.split("\\.", -1)).mapToInt(Integer::parseInt).toArray();
  }
}
