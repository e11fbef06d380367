package merit.verif.report;

import java.util.List;
import java.util.Locale;

/** What the HTML and the SVG have in common. */
public final class Markup {
  /** Okabe and Ito's colours, which readers with any colour vision can tell apart. */
  private static final List<String> COLOURS =
      List.of(
          "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#555555");

  public static final String NEUTRAL = "#bbbbbb";
  public static final String GRID = "#e4e4e4";
  public static final int WIDTH = 820;

  private Markup() {}

  public static String colour(int series) {
    return COLOURS.get(series % COLOURS.size());
  }

  public static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f %%", 100 * share);
  }

  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
