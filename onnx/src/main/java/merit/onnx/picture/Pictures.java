package merit.onnx.picture;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import merit.onnx.layer.View;
import merit.onnx.model.OnnxModel;
import merit.ref.BadInputException;
import merit.ref.io.FileErrors;
import merit.ref.tensor.FloatTensor;
import merit.ref.tensor.TensorFiles;

/**
 * Reads a PNG or a JPEG as one sample of a model's input, channels first or last. Grey serves as
 * RGB too, and an alpha that is opaque everywhere is dropped.
 */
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

  /** Whether a path names a picture, or a folder that may hold some. */
  public static boolean arePictures(Path path) {
    return isPicture(path) || Files.isDirectory(path);
  }

  private static boolean isPicture(Path file) {
    return file.toString().matches("(?is).*\\.(png|jpe?g|jfif)");
  }

  /** A folder gives a sample for each of its pictures, in the order of their names. */
  public static FloatTensor read(Path path, OnnxModel.Input input, Fit fit) {
    if (!Files.isDirectory(path)) {
      return readOne(path, input, fit);
    }
    List<Path> files = list(path);
    List<FloatTensor> samples = files.stream().map(file -> readOne(file, input, fit)).toList();
    List<Integer> shape = new ArrayList<>(samples.get(0).shape());
    int size = View.elements(shape);
    if (shape.size() < input.shape().size()) {
      shape.add(0, 1);
    }
    shape.set(0, shape.get(0) * files.size());
    float[] values = new float[View.elements(shape)];
    for (int number = 0; number < files.size(); number++) {
      if (!samples.get(number).shape().equals(samples.get(0).shape())) {
        throw new BadInputException(
            "%s: its size is not that of %s".formatted(files.get(number), files.get(0)));
      }
      System.arraycopy(samples.get(number).data(), 0, values, number * size, size);
    }
    return new FloatTensor(shape, values);
  }

  /** Hidden files are left out: macOS writes some that are named as pictures and are not. */
  private static List<Path> list(Path folder) {
    try (Stream<Path> all = Files.list(folder)) {
      List<Path> files =
          all.filter(file -> isPicture(file) && !file.getFileName().toString().startsWith("."))
              .sorted()
              .toList();
      if (files.isEmpty()) {
        throw new BadInputException(folder + ": this folder holds no PNG or JPEG");
      }
      return files;
    } catch (IOException e) {
      throw FileErrors.cannotRead(folder, e);
    }
  }

  /**
   * A PNG's reader drops channels where that loses nothing, and otherwise says what it would lose.
   */
  private static FloatTensor decode(Path file, int wantedChannels) {
    if (Jpeg.isJpeg(file)) {
      return Jpeg.read(file);
    } else if (!TensorFiles.isPng(file)) {
      throw new BadInputException(file + ": it is not a JPEG, whatever its name says");
    }
    List<Integer> shape = new ArrayList<>(lastThree(TensorFiles.shape(file)));
    boolean drops = wantedChannels == 1 || wantedChannels == RGB;
    if (!drops || shape.get(0) == 1 || shape.get(0) == wantedChannels) {
      return TensorFiles.readFloats(file);
    }
    shape.set(0, wantedChannels);

    return TensorFiles.readFloats(file, "the input", shape);
  }

  private static FloatTensor readOne(Path file, OnnxModel.Input input, Fit fit) {
    List<Integer> wanted = lastThree(input.shape());
    boolean channelsLast = !isChannels(wanted.get(0)) && isChannels(wanted.get(2));
    boolean shaped = input.ranked() && input.shape().size() >= 2;
    FloatTensor picture = decode(file, shaped ? wanted.get(channelsLast ? 2 : 0) : 0);
    List<Integer> own = lastThree(picture.shape());
    if (!shaped) {
      return picture;
    }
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
      values[at] = (float) (input.isReal() ? sum : Math.rint(sum));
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
