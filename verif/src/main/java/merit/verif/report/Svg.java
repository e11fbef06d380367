package merit.verif.report;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** A drawing, in pixels from its top left corner. */
public final class Svg {
  public enum Anchor {
    START,
    MIDDLE,
    END
  }

  private final StringBuilder body = new StringBuilder();
  private final int width;
  private final int height;
  private final String title;

  public Svg(int width, int height, String title) {
    this.width = width;
    this.height = height;
    this.title = title;
  }

  void rect(double x, double y, double w, double h, String colour) {
    body.append(
        String.format(
            Locale.ROOT,
            "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\"/>\n",
            x,
            y,
            w,
            h,
            colour));
  }

  void dot(double x, double y, double radius, String colour) {
    body.append(
        String.format(
            Locale.ROOT,
            "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"%s\"/>\n",
            x,
            y,
            radius,
            colour));
  }

  /** A dot with a tooltip. */
  public void dot(double x, double y, double radius, String colour, String tooltip) {
    body.append("<g><title>" + Markup.escape(tooltip) + "</title>");
    dot(x, y, radius, colour);
    body.append("</g>\n");
  }

  public void ring(double x, double y, double radius, String colour) {
    body.append("<g stroke=\"" + colour + "\" stroke-width=\"2\">");
    dot(x, y, radius, "none");
    body.append("</g>\n");
  }

  /** A line through the points, given as x, y, x, y and so on. */
  public void line(String colour, double thickness, double... points) {
    body.append(
        "<polyline fill=\"none\" stroke=\""
            + colour
            + "\" stroke-width=\""
            + thickness
            + "\" points=\""
            + join(points)
            + "\"/>\n");
  }

  void area(String colour, double... points) {
    body.append("<polygon fill=\"" + colour + "\" points=\"" + join(points) + "\"/>\n");
  }

  /** Text whose middle is at height y. */
  public void text(double x, double y, Anchor anchor, String text) {
    body.append(
        String.format(
            Locale.ROOT,
            "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>\n",
            x,
            y + 4,
            anchor.name().toLowerCase(Locale.ROOT),
            Markup.escape(text)));
  }

  public void legend(double x, double y, String colour, String label) {
    rect(x, y - 5, 10, 10, colour);
    text(x + 15, y, Anchor.START, label);
  }

  @Override
  public String toString() {
    return "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\""
        + width
        + "\" viewBox=\"0 0 "
        + width
        + " "
        + height
        + "\" font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\">\n<title>"
        + Markup.escape(title)
        + "</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n"
        + body
        + "</svg>\n";
  }

  private static String join(double... points) {
    return Arrays.stream(points)
        .mapToObj(v -> String.format(Locale.ROOT, "%.1f", v))
        .collect(Collectors.joining(" "));
  }
}
