package merit.verif.cosim;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import merit.ref.kernel.Access;
import merit.ref.kernel.Kernel;
import merit.ref.tensor.Tensor;

/** Finds from a kernel's transforms which elements of an output it stores. */
final class StoredElements {
  private StoredElements() {}

  /** The named output's data, with 0 wherever the kernel never stores. */
  static Tensor only(Kernel kernel, String output, Tensor data) {
    List<Access> stores =
        kernel.stores().stream().filter(store -> store.tensor().name().equals(output)).toList();
    // No element is stored twice, so counting is enough.
    if (stores.stream().mapToLong(store -> count(kernel, store)).sum() == data.size()) {
      return data;
    }
    Tensor kept = Tensor.zeros(data.shape(), data.type());
    for (Access store : stores) {
      walk(kernel, store, 0, store.flatOffset(), element -> kept.set(element, data.at(element)));
    }
    return kept;
  }

  private static long count(Kernel kernel, Access store) {
    return IntStream.range(0, kernel.indices().size())
        .mapToLong(index -> steps(kernel, store, index))
        .reduce(1, (a, b) -> a * b);
  }

  private static void walk(
      Kernel kernel, Access store, int index, long element, IntConsumer visit) {
    if (index == kernel.indices().size()) {
      visit.accept((int) element);
      return;
    }
    long stride = store.flatStride(index);
    for (int step = 0, steps = steps(kernel, store, index); step < steps; step++) {
      walk(kernel, store, index + 1, element + step * stride, visit);
    }
  }

  private static int steps(Kernel kernel, Access store, int index) {
    return store.transform().stride(index) == 0 ? 1 : kernel.extent(index);
  }
}
