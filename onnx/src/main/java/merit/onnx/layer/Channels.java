package merit.onnx.layer;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One axis of a tensor, told by element numbers alone, so that it outlives a reshape.
 *
 * @param pitch the elements between neighbouring channels
 */
public record Channels(int count, int pitch) {
  /** The whole tensor as one channel. */
  public static final Channels NONE = new Channels(1, 1);

  public static Channels of(View view, int axis) {
    return view.length(axis) == 1 ? NONE : new Channels(view.length(axis), view.pitch(axis));
  }

  /** Every axis of a view that is longer than 1. */
  public static List<Channels> all(View view) {
    return IntStream.range(0, view.rank())
        .mapToObj(axis -> of(view, axis))
        .filter(channels -> channels.count > 1)
        .toList();
  }

  public int channelOf(int element) {
    return count == 1 ? 0 : element / pitch % count;
  }

  /** Where an element goes when this axis becomes the last. */
  public int movedLast(int element) {
    return pitch == 1
        ? element
        : (element / pitch / count * pitch + element % pitch) * count + channelOf(element);
  }

  /** The largest of each channel's values, which are not negative. */
  public double[] peaks(float[] magnitudes) {
    double[] peaks = new double[count];
    for (int element = 0; element < magnitudes.length; ) {
      for (int channel = 0; channel < count; channel++) {
        for (int end = element + pitch; element < end; element++) {
          if (magnitudes[element] > peaks[channel]) {
            peaks[channel] = magnitudes[element];
          }
        }
      }
    }
    return peaks;
  }

  /** For each point of an access, the value that belongs to the channel that it touches. */
  public Field field(BufferAccess access, double[] values) {
    if (count == 1) {
      return Field.of(values[0]);
    }
    View view = access.view();
    List<Integer> shape = new ArrayList<>();
    List<Subscript> subscripts = new ArrayList<>();
    int step = 1;
    for (int axis = 0; axis < view.rank(); axis++) {
      boolean outer = view.pitch(axis) % (count * pitch) == 0;
      boolean inner = pitch % (view.pitch(axis) * view.length(axis)) == 0;
      if (!outer && !inner) {
        shape.add(view.length(axis));
        subscripts.add(access.subscripts().get(axis));
        step = view.pitch(axis);
      }
    }
    double[] spread = new double[View.elements(shape)];
    for (int place = 0; place < spread.length; place++) {
      spread[place] = values[channelOf(place * step)];
    }
    return Field.of(View.constant(shape, spread).at(subscripts).padded(BufferAccess.Border.EDGE));
  }
}
