package merit.verif.cosim;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Bus;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.TensorDecl;
import merit.verif.sim.AddressRange;

/** The byte address of each tensor of a kernel. */
public record Placement(Map<String, Long> addresses) {
  private static final long PAGE = 4096;

  /** One after another, each at the start of a 4 KB page. */
  public static Placement aligned(Kernel kernel) {
    return place(kernel, PAGE, () -> 0);
  }

  /** The same, but 2 bytes into the page, or 4 if the type needs that. */
  public static Placement unaligned(Kernel kernel) {
    Map<String, Long> addresses = new LinkedHashMap<>();
    Placement roomy = place(kernel, PAGE, () -> Integer.BYTES);
    for (TensorDecl tensor : kernel.tensors()) {
      long page = roomy.of(tensor.name()) & -PAGE;
      addresses.put(tensor.name(), page + Math.max(Short.BYTES, tensor.type().alignment()));
    }
    return new Placement(addresses);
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

  /** On a wide bus the tensors lie far apart, and often across a multiple of 256 MB or 4 GB. */
  public static Placement random(Kernel kernel, BuildConfig build, long seed) {
    if (!build.hasSegments()) {
      return random(kernel, seed);
    }
    SplittableRandom random = new SplittableRandom(seed);
    Map<String, Long> addresses = new LinkedHashMap<>();
    Set<Long> taken = new HashSet<>();
    for (TensorDecl tensor : kernel.tensors()) {
      long edge = edge(build, random);
      while (!taken.add(edge)) {
        edge = edge(build, random);
      }
      long before = random.nextLong(2 * tensor.bytes() + 2);
      addresses.put(tensor.name(), (edge - before) & -tensor.type().alignment());
    }
    return new Placement(addresses);
  }

  /** An address, not 0, at which a segment starts. Half of them are multiples of 4 GB. */
  public static long edge(BuildConfig build, SplittableRandom random) {
    int low = build.hasSegments() && random.nextBoolean() ? Integer.SIZE : Bus.SEGMENT_BITS;
    return random.nextLong(1, 1L << (build.addressBits() - low)) << low;
  }

  public List<AddressRange> ranges(Kernel kernel) {
    return kernel.tensors().stream().map(t -> new AddressRange(of(t.name()), t.bytes())).toList();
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
