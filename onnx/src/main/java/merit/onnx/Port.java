package merit.onnx;

import java.util.ArrayList;
import java.util.List;
import merit.compiler.network.FlowTensor;
import merit.compiler.network.NetworkEngine;
import merit.onnx.layer.Channels;
import merit.onnx.layer.Encoding;
import merit.onnx.layer.Reals;
import merit.onnx.model.Softmax;
import merit.ref.BadInputException;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;
import org.jspecify.annotations.Nullable;

/**
 * Where the host writes an input or reads an output. An input's place is reused, so it must be
 * written before every run.
 *
 * @param encoding its channels count elements as they lie in memory
 * @param last the axis that comes last in memory, wherever the shape has it
 * @param floor input values below this mean minus infinity, and are raised to it
 */
public record Port(
    String name,
    List<Integer> shape,
    Encoding encoding,
    Channels last,
    FlowTensor tensor,
    @Nullable Softmax softmax,
    double floor) {

  /** Whether it is row-major int16 with one binary point. */
  public boolean isPlain() {
    return isPlain(encoding, last);
  }

  static boolean isPlain(Encoding encoding, Channels last) {
    return encoding.type() == ElementType.INT16 && encoding.isBinary() && last.pitch() == 1;
  }

  /** How its numbers lie in memory and what they stand for, in words. */
  public String form() {
    return encoding.type() + ", " + encoding + (last.pitch() == 1 ? "" : ", channels last");
  }

  /** The shape of some samples, one after another along the first axis. */
  public List<Integer> shape(int samples) {
    if (samples == 1) {
      return shape;
    }
    List<Integer> stacked = new ArrayList<>(shape.isEmpty() ? List.of(1) : shape);
    stacked.set(0, Math.multiplyExact(stacked.get(0), samples));
    return stacked;
  }

  /** Writes one sample of this input, and returns how many of its values saturated. */
  long send(Batch batch, int sample, NetworkEngine engine) {
    if (!batch.shape(name).equals(shape)) {
      throw new BadInputException(
          "'%s' was compiled as %s, but its data is %s".formatted(name, shape, batch.shape(name)));
    }
    Reals values = batch.finite(name, sample, floor);
    Tensor codes = Tensor.zeros(List.of(values.size()), encoding.type());
    long saturated = 0;
    for (int element = 0; element < values.size(); element++) {
      int place = last.movedLast(element);
      codes.set(place, encoding.encode(values.at(element), place));
      // A range that ends between two codes may lose the last half step.
      saturated +=
          Math.abs(encoding.nearest(values.at(element), place) - codes.at(place)) > 1 ? 1 : 0;
    }
    engine.write(tensor, codes);
    return saturated;
  }

  Reals receive(NetworkEngine engine) {
    Tensor codes = engine.read(tensor);
    Reals values = Reals.zeros(codes.size(), true);
    for (int element = 0; element < codes.size(); element++) {
      int place = last.movedLast(element);
      values.set(element, encoding.decode(codes.at(place), place));
    }
    return softmax == null ? values : softmax.of(values);
  }
}
