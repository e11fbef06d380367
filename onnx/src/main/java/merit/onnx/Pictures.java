package merit.onnx;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import merit.onnx.layer.View;
import merit.onnx.model.OnnxModel;
import merit.ref.BadInputException;
import merit.ref.tensor.FloatTensor;
import merit.ref.tensor.TensorFiles;

/** Reads a PNG as one sample of a model's input, channels first or last. Grey serves as RGB too. */
public final class Pictures {
  /** What to do with a picture of another size than the input. */
  public enum Fit {
    /** Refuse it. */
    EXACT,
    /** Take its middle. */
    CROP,
    /** Stretch it; each new pixel is the mean of the area that it covers. */
    RESIZE
  }

  private static final int RGB = 3;
  private static final int RGBA = 4;

  private Pictures() {}

  public static FloatTensor read(Path file, OnnxModel.Input input, Fit fit) {
    FloatTensor picture = TensorFiles.readFloats(file);
    List<Integer> own = lastThree(picture.shape());
    List<Integer> wanted = lastThree(input.shape());
    if (!input.ranked() || input.shape().size() < 2) {
      return picture;
    }
    boolean channelsLast = !isChannels(wanted.get(0)) && isChannels(wanted.get(2));
    int channels = orElse(wanted.get(channelsLast ? 2 : 0), own.get(0));
    int height = orElse(wanted.get(channelsLast ? 0 : 1), own.get(1));
    int width = orElse(wanted.get(channelsLast ? 1 : 2), own.get(2));
    String misfit =
        "%s: it is %d wide and %d high with %d channels, but '%s' takes %s"
            .formatted(file, own.get(2), own.get(1), own.get(0), input.name(), input.describe());
    boolean grey = own.get(0) == 1;
    if (channels != own.get(0) && !(grey && channels == RGB)) {
      throw new BadInputException(misfit + "; save it with " + channels + " channels");
    } else if (fit == Fit.EXACT && (height != own.get(1) || width != own.get(2))) {
      throw new BadInputException(misfit + "; add --fit resize or --fit crop");
    } else if (fit == Fit.CROP && (height > own.get(1) || width > own.get(2))) {
      throw new BadInputException(misfit + "; it is too small to crop");
    }

    List<Integer> shape =
        channelsLast ? List.of(height, width, channels) : List.of(channels, height, width);
    float[] values = new float[View.elements(shape)];
    for (int at = 0; at < values.length; at++) {
      int channel = channelsLast ? at % channels : at / (height * width);
      int pixel = channelsLast ? at / channels : at % (height * width);
      Span rows = Span.of(pixel / width, height, own.get(1), fit);
      Span columns = Span.of(pixel % width, width, own.get(2), fit);
      int firstRow = grey ? 0 : channel * own.get(1);
      double sum = 0;
      for (int y = (int) rows.start; y < rows.end; y++) {
        for (int x = (int) columns.start; x < columns.end; x++) {
          sum += rows.share(y) * columns.share(x) * picture.data()[(firstRow + y) * own.get(2) + x];
        }
      }
      values[at] = (float) sum;
    }
    return new FloatTensor(input.shape().size() == 2 ? List.of(height, width) : shape, values);
  }

  /** The stretch of the picture's rows or columns that one new row or column covers. */
  private record Span(double start, double end) {
    static Span of(int position, int length, int ownLength, Fit fit) {
      int cropped = (ownLength - length) / 2 + position;
      return fit == Fit.RESIZE
          ? new Span((double) position * ownLength / length, (position + 1.0) * ownLength / length)
          : new Span(cropped, cropped + 1);
    }

    double share(int pixel) {
      return (Math.min(end, pixel + 1) - Math.max(start, pixel)) / (end - start);
    }
  }

  private static boolean isChannels(int length) {
    return length >= 1 && length <= RGBA;
  }

  private static int orElse(int length, int own) {
    return length == OnnxModel.SYMBOLIC ? own : length;
  }

  private static List<Integer> lastThree(List<Integer> shape) {
    List<Integer> longer = new ArrayList<>(List.of(1, 1, 1));
    longer.addAll(shape);
    return longer.subList(longer.size() - 3, longer.size());
  }
}
