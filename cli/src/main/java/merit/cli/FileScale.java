package merit.cli;

import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import merit.onnx.layer.Channels;
import merit.onnx.layer.View;
import merit.ref.BadInputException;
import merit.ref.tensor.FloatTensor;

/**
 * A tensor's real value is its file's value times a scale, plus an offset: one, or one a channel.
 */
record FileScale(String tensor, List<Double> scales, List<Double> offsets) {
  FileScale {
    if (scales.contains(0.0)) {
      throw new BadInputException(
          "--scale " + tensor + " cannot be 0; write decimals with a point, as in 0.5");
    } else if (scales.size() != offsets.size() && Math.min(scales.size(), offsets.size()) > 1) {
      throw new BadInputException(
          "--scale and --offset give %s different numbers of channels".formatted(tensor));
    }
  }

  /** {@code rank} is the tensor's in the model, of which the file may have left out some axes. */
  FloatTensor fromFile(FloatTensor file, int rank) {
    return map(file, rank, (value, c) -> value * at(scales, c) + at(offsets, c));
  }

  FloatTensor toFile(FloatTensor real) {
    return map(real, real.shape().size(), (value, c) -> (value - at(offsets, c)) / at(scales, c));
  }

  private FloatTensor map(
      FloatTensor given, int rank, ToDoubleBiFunction<Float, Integer> function) {
    Channels channels = channels(given.shape(), rank);
    float[] values = given.data().clone();
    for (int at = 0; at < values.length; at++) {
      values[at] = (float) function.applyAsDouble(values[at], channels.channelOf(at));
    }
    return new FloatTensor(given.shape(), values);
  }

  /**
   * A picture has its channels before its rows or else last; other data has them second or last.
   */
  Channels channels(List<Integer> shape, int rank) {
    int count = Math.max(scales.size(), offsets.size());
    if (count == 1) {
      return Channels.NONE;
    }
    int axes = shape.size();
    return IntStream.of(axes - Math.max(rank, axes) + 1, axes - 1, axes - 3)
        .filter(axis -> axis >= 0 && axis < axes && shape.get(axis) == count)
        .mapToObj(axis -> new Channels(count, View.elements(shape.subList(axis + 1, axes))))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "--scale or --offset gives %d values, but '%s' is %s and has not that many channels"
                        .formatted(count, tensor, shape)));
  }

  private static double at(List<Double> values, int channel) {
    return values.get(values.size() == 1 ? 0 : channel);
  }
}
