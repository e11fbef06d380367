package merit.verif.draw;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import merit.ref.tensor.ElementType;

/**
 * Draws files of several nests over small pictures: stencils, resampling, elementwise steps, copies
 * and steps that cannot run in strips. In a few KB of shared SRAM, most need strips.
 */
public final class PipelineDrawer {
  private record Picture(String name, int height, int width, int channels, ElementType type) {
    int elements() {
      return height * width * channels;
    }
  }

  private final Dice dice;
  private final boolean channelsFirst;
  private final List<Picture> pictures = new ArrayList<>();
  private final Set<Picture> read = new HashSet<>();
  private final StringBuilder views = new StringBuilder();
  private final StringBuilder nests = new StringBuilder();

  private PipelineDrawer(long seed) {
    dice = new Dice(seed);
    channelsFirst = dice.percent(30);
  }

  /** The same seed gives the same text. */
  public static String draw(long seed) {
    return new PipelineDrawer(seed).text();
  }

  private String text() {
    add(dice.between(12, 60), dice.between(5, 24), dice.between(1, 3), anyType());
    for (int left = dice.between(2, 5); left > 0; left--) {
      step(dice.percent(80) ? pictures.get(pictures.size() - 1) : dice.pick(pictures));
    }
    StringBuilder text = new StringBuilder("input  F[3, 3] int8\n");
    for (Picture one : pictures) {
      String keyword =
          one.equals(pictures.get(0)) ? "input " : read.contains(one) ? "temp  " : "output";
      String shape = at("", "" + one.height, "" + one.width, "" + one.channels);
      text.append(
          "%s %s%s %s%s\n"
              .formatted(keyword, one.name, shape, one.type, read.contains(one) ? pad() : ""));
    }
    return text.toString() + views + "table  T = [3, -2, 7, 90]\n" + nests;
  }

  private void step(Picture from) {
    read.add(from);
    switch (dice.between(0, 9)) {
      case 0, 1, 2 -> window(from, dice.percent(30) && from.height > 8 ? 2 : 1);
      case 3 -> taps(from);
      case 4 -> enlarge(from);
      case 5 -> elementwise(from);
      case 6 -> throughViews(from);
      case 7 -> concatenate(from);
      case 8 -> slice(from);
      default -> across(from);
    }
  }

  private void window(Picture from, int stride) {
    Picture to = add(from.height / stride, from.width, from.channels, anyType());
    String tap = at(from.name, stride + "*y + j - " + dice.between(0, 3), "x + i - 1", "c");
    nest(to, "s = y; for j < 3, i < 3 { s += %s * F[j, i] }; %s = s >> 7".formatted(tap, at(to)));
  }

  private void taps(Picture from) {
    Picture to = alike(from);
    String above = at(from.name, "y - " + dice.between(1, 4), "x", "c");
    String below = at(from.name, "y + " + dice.between(0, 9), "x + 1", "c");
    nest(to, "%s = %s - %s + %s".formatted(at(to), above, below, beside(from)));
  }

  private void enlarge(Picture from) {
    Picture to = add(2 * from.height, from.width, from.channels, anyType());
    if (dice.percent(50)) {
      nest(to, at(to) + " = " + at(from.name, "y / 2 + y % 2", "x", "c") + " + y");
    } else {
      String even = at(to.name, "2*y", "x", "c") + " = " + at(from);
      nest(
          from,
          even
              + "; "
              + at(to.name, "2*y + 1", "x", "c")
              + " = "
              + at(from.name, "y + 1", "x", "c"));
    }
  }

  private void elementwise(Picture from) {
    String other = beside(from);
    Picture to = alike(from);
    nest(to, "v = %s; %s = (v >> 1) + T[v & 3] + %s - x".formatted(at(from), at(to), other));
  }

  /** Sees whole planes as rows, as a 1 x 1 convolution does, or the whole picture as one. */
  private void throughViews(Picture from) {
    Picture to = alike(from);
    int rows = dice.percent(50) ? 1 : channelsFirst ? from.channels : from.height * from.width;
    for (Picture one : List.of(from, to)) {
      views.append(
          "view   %s_%s[%d, %d] of %1$s\n"
              .formatted(one.name, to.name, rows, from.elements() / rows));
    }
    String sum = dice.percent(50) ? "for k < 2 { s += F[k, 1] }" : "";
    nests.append(
        "parallel p < %d, q < %d { s = 3 * %s_%s[p, q] + p; %s; %4$s_%4$s[p, q] = s }\n"
            .formatted(rows, from.elements() / rows, from.name, to.name, sum));
  }

  private void concatenate(Picture from) {
    String other = beside(from);
    boolean down = dice.percent(30);
    Picture to =
        add(from.height * (down ? 2 : 1), from.width, from.channels * (down ? 1 : 2), from.type);
    String second =
        down
            ? at(to.name, "y + " + from.height, "x", "c")
            : at(to.name, "y", "x", "c + " + from.channels);
    nest(from, at(to) + " = " + at(from));
    nest(from, second + " = " + other);
  }

  private void slice(Picture from) {
    int rows = dice.percent(50) ? from.height / 4 : 0;
    int channels = rows == 0 ? from.channels / 2 : 0;
    Picture to = add(from.height - rows, from.width, from.channels - channels, from.type);
    nest(to, at(to) + " = " + at(from.name, "y + " + rows, "x", "c + " + channels));
  }

  /** A flip, a transposition or a running sum. */
  private void across(Picture from) {
    int kind = dice.between(0, 2);
    Picture to =
        kind == 1
            ? add(/* height= */ from.width, /* width= */ from.height, from.channels, anyType())
            : alike(from);
    if (kind == 2) {
      nests.append(
          "parallel x < %d, c < %d { s = 0; for y < %d { s += %s; %s = s >> 3 } }\n"
              .formatted(to.width, to.channels, to.height, at(from), at(to)));
    } else {
      String flipped = at(from.name, (from.height - 1) + " - y", "x", "c");
      nest(to, at(to) + " = " + (kind == 0 ? flipped : at(from.name, "x", "y", "c")));
    }
  }

  /** A read of any picture of the same shape that is stored already, as a residual is. */
  private String beside(Picture from) {
    Picture other =
        dice.pick(
            pictures.stream()
                .filter(p -> p.height == from.height && p.width == from.width)
                .filter(p -> p.channels == from.channels && (read.contains(p) || p.equals(from)))
                .toList());
    return at(other);
  }

  private void nest(Picture over, String body) {
    nests.append(
        "parallel y < %d, x < %d, c < %d { %s }\n"
            .formatted(over.height, over.width, over.channels, body));
  }

  private Picture alike(Picture from) {
    return add(from.height, from.width, from.channels, anyType());
  }

  private Picture add(int height, int width, int channels, ElementType type) {
    pictures.add(new Picture("P" + pictures.size(), height, width, channels, type));
    return pictures.get(pictures.size() - 1);
  }

  private ElementType anyType() {
    return dice.percent(50) ? ElementType.INT16 : dice.pick(List.of(ElementType.values()));
  }

  private String pad() {
    return dice.percent(50) ? " pad edge" : " pad " + dice.between(0, 99);
  }

  private String at(Picture picture) {
    return at(picture.name, "y", "x", "c");
  }

  private String at(String name, String y, String x, String c) {
    return name + (channelsFirst ? List.of(c, y, x) : List.of(y, x, c));
  }
}
