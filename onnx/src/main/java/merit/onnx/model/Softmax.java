package merit.onnx.model;

import merit.onnx.layer.Reals;

/**
 * A final softmax, which the host computes.
 *
 * @param length how many values share one sum
 * @param pitch the elements between two of those
 */
public record Softmax(String node, int length, int pitch) {
  public Reals of(Reals values) {
    Reals result = Reals.zeros(values.size(), true);
    for (int group = 0; group < values.size() / length; group++) {
      int first = group / pitch * pitch * length + group % pitch;
      int end = first + length * pitch;
      double largest = Double.NEGATIVE_INFINITY;
      for (int at = first; at < end; at += pitch) {
        largest = Math.max(largest, values.at(at));
      }
      double sum = 0;
      for (int at = first; at < end; at += pitch) {
        sum += Math.exp(values.at(at) - largest);
      }
      for (int at = first; at < end; at += pitch) {
        result.set(at, Math.exp(values.at(at) - largest) / sum);
      }
    }
    return result;
  }
}
