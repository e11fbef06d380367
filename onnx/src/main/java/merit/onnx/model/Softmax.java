package merit.onnx.model;

/**
 * A final softmax, which the host computes.
 *
 * @param length how many values share one sum
 * @param pitch the elements between two of those
 */
public record Softmax(String node, int length, int pitch) {
  public void applyTo(float[] values) {
    for (int group = 0; group < values.length / length; group++) {
      int first = group / pitch * pitch * length + group % pitch;
      int end = first + length * pitch;
      double largest = Double.NEGATIVE_INFINITY;
      for (int at = first; at < end; at += pitch) {
        largest = Math.max(largest, values[at]);
      }
      double sum = 0;
      for (int at = first; at < end; at += pitch) {
        sum += Math.exp(values[at] - largest);
      }
      for (int at = first; at < end; at += pitch) {
        values[at] = (float) (Math.exp(values[at] - largest) / sum);
      }
    }
  }
}
