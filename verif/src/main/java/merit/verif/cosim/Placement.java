package merit.verif.cosim;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.TensorDecl;

/** The byte address of each tensor of a kernel. */
public record Placement(Map<String, Long> addresses) {
  private static final long PAGE = 4096;

  /** One after another, each at the start of a 4 KB page. */
  public static Placement aligned(Kernel kernel) {
    return place(kernel, PAGE, () -> 0);
  }

  /**
   * Anywhere in memory, at any address that the type allows, and often just below the end of a
   * page.
   */
  public static Placement random(Kernel kernel, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    long room = (1L << 32) - 3 * PAGE * kernel.tensors().size();
    for (TensorDecl tensor : kernel.tensors()) {
      room -= tensor.bytes();
    }
    return place(
        kernel,
        random.nextLong(room / PAGE) * PAGE,
        () ->
            random.nextBoolean()
                ? 2 * random.nextLong(PAGE / 2)
                : PAGE - 2 * random.nextLong(1, 33));
  }

  public long of(String tensor) {
    return Objects.requireNonNull(addresses.get(tensor), tensor);
  }

  private static Placement place(Kernel kernel, long start, LongSupplier intoPage) {
    Map<String, Long> addresses = new LinkedHashMap<>();
    long page = start;
    for (TensorDecl tensor : kernel.tensors()) {
      long address = page + (intoPage.getAsLong() & -tensor.type().alignment());
      addresses.put(tensor.name(), address);
      page = (address + tensor.bytes() + PAGE - 1) / PAGE * PAGE;
    }
    return new Placement(addresses);
  }
}
