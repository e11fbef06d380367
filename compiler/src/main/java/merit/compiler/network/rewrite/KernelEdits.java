package merit.compiler.network.rewrite;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import merit.ref.kernel.Access;
import merit.ref.kernel.Index;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Nest;
import merit.ref.kernel.TensorDecl;
import merit.ref.kernel.Transform;

/** Changes to a kernel that keep what it computes. */
final class KernelEdits {
  private KernelEdits() {}

  /** With other accesses, and with just their tensors declared. */
  static Kernel mapAccesses(Kernel kernel, UnaryOperator<Access> change) {
    List<Access> reads = kernel.reads().stream().map(change).toList();
    List<Access> stores = kernel.stores().stream().map(change).toList();
    return kernel
        .with(new Nest<>(kernel.indices(), reads, stores, kernel.variables(), kernel.product()))
        .withTensors(tensors(reads), tensors(stores));
  }

  static List<TensorDecl> tensors(List<Access> accesses) {
    return accesses.stream().map(Access::tensor).distinct().toList();
  }

  static TensorDecl renamed(TensorDecl tensor, String name) {
    return new TensorDecl(name, tensor.shape(), tensor.type(), tensor.padding(), tensor.position());
  }

  /**
   * The indices that move an access, from the fastest, if they count through all elements of its
   * tensor in the order of memory as the digits of a number do.
   */
  static Optional<List<Integer>> digits(Kernel kernel, Access access) {
    List<Integer> digits =
        IntStream.range(0, kernel.indices().size())
            .filter(index -> kernel.extent(index) > 1)
            .filter(index -> index < kernel.parallelCount() || access.flatStride(index) != 0)
            .boxed()
            .sorted(Comparator.comparingLong(access::flatStride))
            .toList();
    long next = 1;
    for (int index : digits) {
      if (access.flatStride(index) != next) {
        return Optional.empty();
      }
      next *= kernel.extent(index);
    }
    boolean whole = next == access.tensor().elements() && !leaves(kernel, access);
    return whole ? Optional.of(digits) : Optional.empty();
  }

  static boolean leaves(Kernel kernel, Access access) {
    return IntStream.range(0, access.tensor().rank())
        .anyMatch(axis -> access.canLeave(axis, kernel.extents()));
  }

  /** With an index replaced by two, of which the faster has the given extent. */
  static Kernel split(Kernel kernel, int index, int fastExtent) {
    Nest<Access> nest = Nest.of(kernel);
    Index whole = kernel.indices().get(index);
    Index slow = new Index(nest.freeName(whole.name() + "_high"), whole.extent() / fastExtent);
    Index fast = new Index(nest.freeName(whole.name() + "_low"), fastExtent);
    return kernel.with(
        nest.split(
            index,
            slow,
            fast,
            access -> {
              Transform old = access.transform();
              List<Integer> axes = new ArrayList<>(old.axes());
              List<Integer> strides = new ArrayList<>(old.strides());
              axes.add(index, old.axis(index));
              strides.add(index, old.stride(index) * fastExtent);
              return new Access(access.tensor(), new Transform(axes, strides, old.offsets()));
            }));
  }
}
