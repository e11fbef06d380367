package merit.ref.contract;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** One option of a build. Its value is a number, which some options write as a word. */
public sealed interface BuildOption permits Dimension, Feature {
  /** In the order of {@code config.json}. */
  static List<BuildOption> all() {
    return Stream.<BuildOption>concat(Stream.of(Dimension.values()), Stream.of(Feature.values()))
        .toList();
  }

  String name();

  /** Its name in {@code config.json}. */
  String key();

  boolean isWord();

  String text(int value);

  /** Throws {@link merit.ref.BadInputException} for a text that no build could have. */
  int parse(String text);

  int of(BuildConfig build);

  BuildConfig.Builder set(BuildConfig.Builder builder, int value);

  default String flag() {
    return "--" + name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The flag with a value, as a user types it. */
  default String setting(int value) {
    return flag() + " " + text(value);
  }
}
