package merit.ref;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Help for a misspelt name. */
public final class Names {
  private static final int LONGEST_COMPARED = 64;

  private Names() {}

  /** {@code "; did you mean 'x'?"} if one of the known names is near, or else nothing. */
  public static String suggestion(String name, Collection<String> known) {
    int allowed = name.length() / 4 + (name.length() > 1 ? 1 : 0);
    return known.stream()
        .filter(other -> Math.max(name.length(), other.length()) <= LONGEST_COMPARED)
        .filter(other -> distance(name, other) <= allowed)
        .min(Comparator.comparingInt(other -> distance(name, other)))
        .map(other -> "; did you mean '" + other + "'?")
        .orElse("");
  }

  private static int distance(String a, String b) {
    return LevenshteinDistance.getDefaultInstance()
        .apply(a.toLowerCase(Locale.ROOT), b.toLowerCase(Locale.ROOT));
  }
}
