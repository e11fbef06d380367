package merit.ref.contract;

import java.util.List;
import java.util.Locale;
import merit.ref.BadInputException;

/** The build options that size the processor. Their limits depend on each other. */
public enum Dimension implements BuildOption {
  TAUS("taus"),
  LANES("lanes"),
  ACC_BITS("accBits"),
  AXI_BITS("axiBits"),
  /** The ports of a bank. */
  SRAM("sram"),
  READ0_WORDS("read0Words"),
  READ1_WORDS("read1Words"),
  PSUM_WORDS("psumWords"),
  SHARED_KB("sharedKb");

  private static final List<BuildConfig.Sram> PORTS = List.of(BuildConfig.Sram.values());

  private final String key;

  Dimension(String key) {
    this.key = key;
  }

  public static Dimension readWords(int pipeline) {
    return pipeline == 0 ? READ0_WORDS : READ1_WORDS;
  }

  @Override
  public String key() {
    return key;
  }

  @Override
  public boolean isWord() {
    return this == SRAM;
  }

  @Override
  public String text(int value) {
    return isWord() ? PORTS.get(value - 1).name().toLowerCase(Locale.ROOT) : String.valueOf(value);
  }

  @Override
  public int parse(String text) {
    for (int ports = 1; isWord() && ports <= PORTS.size(); ports++) {
      if (text(ports).equalsIgnoreCase(text)) {
        return ports;
      }
    }
    if (isWord() || !text.matches("[-+]?[0-9]{1,9}")) {
      throw new BadInputException(
          "%s must be %s, not '%s'"
              .formatted(flag(), isWord() ? "single or dual" : "a small whole number", text));
    }
    return Integer.parseInt(text);
  }

  @Override
  public int of(BuildConfig build) {
    return switch (this) {
      case TAUS -> build.taus();
      case LANES -> build.lanes();
      case ACC_BITS -> build.accBits();
      case AXI_BITS -> build.axiBits();
      case SRAM -> PORTS.indexOf(build.sram()) + 1;
      case READ0_WORDS -> build.readWords(0);
      case READ1_WORDS -> build.readWords(1);
      case PSUM_WORDS -> build.psumWords();
      case SHARED_KB -> build.sharedKb();
    };
  }

  @Override
  public BuildConfig.Builder set(BuildConfig.Builder builder, int value) {
    return switch (this) {
      case TAUS -> builder.taus(value);
      case LANES -> builder.lanes(value);
      case ACC_BITS -> builder.accBits(value);
      case AXI_BITS -> builder.axiBits(value);
      case SRAM -> builder.sram(PORTS.get(value - 1));
      case READ0_WORDS -> builder.read0Words(value);
      case READ1_WORDS -> builder.read1Words(value);
      case PSUM_WORDS -> builder.psumWords(value);
      case SHARED_KB -> builder.sharedKb(value);
    };
  }
}
