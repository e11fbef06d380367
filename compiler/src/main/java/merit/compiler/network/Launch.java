package merit.compiler.network;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import merit.ref.kernel.Kernel;

/**
 * One kernel, with the offset of each of its tensors.
 *
 * @param name safe to use as the name of a file or in C
 * @param nodes the nodes of the model that it computes
 */
public record Launch(
    String name, List<Origin> nodes, String source, Kernel kernel, Map<String, Long> offsets) {
  public long offset(String tensor) {
    return Objects.requireNonNull(offsets.get(tensor), tensor);
  }
}
