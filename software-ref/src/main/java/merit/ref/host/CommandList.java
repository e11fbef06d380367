package merit.ref.host;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.ListFormat;
import merit.ref.host.ListCommand.Copy;
import merit.ref.host.ListCommand.Run;
import merit.ref.host.ListCommand.Wait;
import merit.ref.kernel.TensorDecl;

/**
 * Kernels and copies that the hardware performs in order, from one start command to one interrupt.
 *
 * <p>The host puts its {@link #bytes} among the network's other data, at an offset that is a
 * multiple of {@link ListFormat#ALIGNMENT}. They depend neither on that offset nor on the base.
 *
 * <p>The constructor throws {@link IllegalArgumentException} for a tensor or a copy that is
 * misaligned or leaves its memory, and for a kernel whose declared tensors race with a copy.
 */
public record CommandList(BuildConfig build, List<ListCommand> commands) {
  public CommandList {
    commands = List.copyOf(commands);
    Deque<Copy> unfinished = new ArrayDeque<>();
    for (ListCommand command : commands) {
      if (command instanceof Run run) {
        check(build, run, unfinished);
      } else if (command instanceof Copy copy) {
        require(copy.bytes() > 0, copy + " is empty");
        requireInside(build, copy, Location.dram(copy.from()), copy.bytes(), build.lineBytes());
        requireInside(build, copy, Location.shared(copy.to()), copy.bytes(), build.lineBytes());
        unfinished.add(new Copy(copy.from(), copy.to(), wholeLines(build, copy.bytes())));
      } else if (command instanceof Wait wait) {
        require(wait.unfinished() >= 0, wait + " is negative");
        while (unfinished.size() > wait.unfinished()) {
          unfinished.remove();
        }
      }
    }
  }

  /** The kernels, in order. The hardware's KERNELS register counts these. */
  public List<Run> runs() {
    return commands.stream().filter(Run.class::isInstance).map(Run.class::cast).toList();
  }

  /** What the hardware reads: a whole number of KB, and nothing after them. */
  public byte[] bytes() {
    return ListEncoder.encode(this);
  }

  /** The bytes that a copy of this length really moves. */
  public static long wholeLines(BuildConfig build, long bytes) {
    return (bytes + build.lineBytes() - 1) & -build.lineBytes();
  }

  private static void check(BuildConfig build, Run run, Deque<Copy> unfinished) {
    require(run.descriptor().build().equals(build), run.name() + " is for another build");
    for (TensorDecl tensor : run.kernel().tensors()) {
      String name = tensor.name() + " of " + run.name();
      Location at = run.location(tensor.name());
      requireInside(build, name, at, tensor.bytes(), tensor.type().alignment());
      boolean written = run.kernel().outputs().contains(tensor);
      for (Copy copy : unfinished) {
        Location other = at.isShared() ? Location.shared(copy.to()) : Location.dram(copy.from());
        if ((at.isShared() || written) && at.overlaps(tensor.bytes(), other, copy.bytes())) {
          throw new IllegalArgumentException(name + " at " + at + " races with " + copy);
        }
      }
    }
  }

  private static void requireInside(
      BuildConfig build, Object what, Location at, long bytes, int alignment) {
    long room = at.isShared() ? build.sharedBytes() : ListFormat.MAX_MEMORY_BYTES;
    require(at.offset() % alignment == 0, what + " is misaligned at " + at);
    require(at.offset() >= 0 && bytes <= room - at.offset(), what + " does not fit at " + at);
  }

  private static void require(boolean condition, String problem) {
    if (!condition) {
      throw new IllegalArgumentException(problem);
    }
  }
}
