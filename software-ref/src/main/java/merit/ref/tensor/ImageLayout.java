package merit.ref.tensor;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** How a tensor holds an image: grey, grey and alpha, RGB or RGBA for 1 to 4 channels. */
public record ImageLayout(int channels, int height, int width, boolean channelsLast) {
  private static final int MAX_CHANNELS = 4;

  /** The layout in which a shape holds an image of a given size. Axes of length 1 do not count. */
  static Optional<ImageLayout> matching(List<Integer> shape, int height, int width) {
    for (boolean channelsLast : List.of(false, true)) {
      for (int channels = 1; channels <= MAX_CHANNELS; channels++) {
        ImageLayout layout = new ImageLayout(channels, height, width, channelsLast);
        if (withoutUnitAxes(layout.shape()).equals(withoutUnitAxes(shape))) {
          return Optional.of(layout);
        }
      }
    }
    return Optional.empty();
  }

  /** The layout in which a shape is saved as an image, with channels first if it could be both. */
  public static Optional<ImageLayout> of(List<Integer> shape) {
    List<Integer> axes = new ArrayList<>(shape);
    while (axes.size() > 3 && axes.contains(1)) {
      axes.remove(Integer.valueOf(1));
    }
    while (axes.size() < 3) {
      axes.add(0, 1);
    }
    if (axes.size() == 3 && axes.get(0) <= MAX_CHANNELS) {
      return Optional.of(new ImageLayout(axes.get(0), axes.get(1), axes.get(2), false));
    } else if (axes.size() == 3 && axes.get(2) <= MAX_CHANNELS) {
      return Optional.of(new ImageLayout(axes.get(2), axes.get(0), axes.get(1), true));
    }
    return Optional.empty();
  }

  boolean hasColour() {
    return channels >= 3;
  }

  boolean hasAlpha() {
    return channels % 2 == 0;
  }

  List<Integer> shape() {
    return channelsLast ? List.of(height, width, channels) : List.of(channels, height, width);
  }

  public int element(int channel, int y, int x) {
    return channelsLast ? (y * width + x) * channels + channel : (channel * height + y) * width + x;
  }

  private static List<Integer> withoutUnitAxes(List<Integer> shape) {
    return shape.stream().filter(length -> length != 1).toList();
  }
}
