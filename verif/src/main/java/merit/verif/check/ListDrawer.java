package merit.verif.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import merit.compiler.CompiledKernel;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.ListFormat;
import merit.ref.host.CommandList;
import merit.ref.host.ListCommand;
import merit.ref.host.ListCommand.Copy;
import merit.ref.host.ListCommand.Run;
import merit.ref.host.ListCommand.Wait;
import merit.ref.host.Location;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.TensorDecl;
import merit.verif.cosim.CoSimulation;

/**
 * A seeded list of given kernels, with their tensors anywhere in DRAM and in the shared SRAM. The
 * SRAM has three parts that take turns: while a kernel works in one, it also reads what the kernel
 * before left in another, and the third is filled for the next. The inputs are the memory's noise.
 */
final class ListDrawer {
  private static final int PARTS = 3;

  private final BuildConfig build;
  private final SplittableRandom random;
  private final int line;
  private final long partBytes;
  private long dramBytes;

  private record Step(List<Copy> copies, Run run) {}

  private ListDrawer(BuildConfig build, long seed) {
    this.build = build;
    random = new SplittableRandom(seed);
    line = build.lineBytes();
    partBytes = (long) build.sharedLines() / PARTS * line;
  }

  static ListedKernels draw(CoSimulation rtl, List<CompiledKernel> kernels, long seed) {
    ListDrawer drawer = new ListDrawer(rtl.build(), seed);
    CommandList list = drawer.list(kernels);
    return new ListedKernels(rtl, list, kernels, drawer.dramBytes, drawer.random.nextLong());
  }

  private CommandList list(List<CompiledKernel> kernels) {
    List<ListCommand> commands = new ArrayList<>();
    if (build.sharedKb() > 0) {
      // So that every byte that a kernel may read is known.
      commands.addAll(copies(0, build.sharedBytes()));
      commands.add(Wait.ALL);
    }
    List<Step> steps = new ArrayList<>();
    for (CompiledKernel kernel : kernels) {
      steps.add(step(kernel, steps));
    }
    commands.addAll(steps.get(0).copies);
    for (int n = 0; n < steps.size(); n++) {
      List<Copy> next = n + 1 < steps.size() ? steps.get(n + 1).copies : List.of();
      commands.addAll(next);
      commands.add(
          new Wait(random.nextInt(4) == 0 ? random.nextInt(next.size() + 1) : next.size()));
      commands.add(steps.get(n).run);
    }
    if (build.sharedKb() > 0 && random.nextBoolean()) {
      commands.addAll(copies(0, partBytes));
    }
    return new CommandList(build, commands);
  }

  private Step step(CompiledKernel compiled, List<Step> earlier) {
    Kernel kernel = compiled.kernel();
    long free = earlier.size() % PARTS * partBytes;
    long end = free + partBytes;
    List<Copy> copies = new ArrayList<>();
    Map<String, Location> tensors = new HashMap<>();
    for (TensorDecl tensor : kernel.tensors()) {
      boolean isInput = kernel.inputs().contains(tensor);
      int alignment = tensor.type().alignment();
      long at = free + (random.nextInt(2 * line) & -alignment);
      Optional<Location> left = isInput ? leftBehind(earlier, tensor) : Optional.empty();
      if (left.isPresent() && random.nextBoolean()) {
        tensors.put(tensor.name(), left.get());
      } else if (at + tensor.bytes() <= end && random.nextInt(3) > 0) {
        tensors.put(tensor.name(), Location.shared(at));
        long taken = CommandList.wholeLines(build, at + tensor.bytes() - free);
        copies.addAll(isInput ? copies(free, taken) : List.of());
        free += taken;
      } else {
        tensors.put(tensor.name(), Location.dram(dram(tensor.bytes(), alignment)));
      }
    }
    return new Step(
        copies, new Run("kernel " + earlier.size(), kernel, compiled.descriptor(), tensors));
  }

  /** The start of an output of the kernel before, if the input fits there. */
  private Optional<Location> leftBehind(List<Step> earlier, TensorDecl input) {
    return earlier.stream()
        .skip(Math.max(0, earlier.size() - 1))
        .flatMap(s -> s.run.kernel().outputs().stream().map(o -> s.run.location(o.name())))
        .filter(at -> at.isShared() && at.offset() % input.type().alignment() == 0)
        .filter(at -> at.offset() % partBytes + input.bytes() <= partBytes)
        .findFirst();
  }

  /** Now and then a line at a time, which overfills the queue of copies. */
  private List<Copy> copies(long to, long bytes) {
    long most = random.nextInt(6) == 0 ? line : bytes;
    List<Copy> copies = new ArrayList<>();
    for (long done = 0; done < bytes; ) {
      long length = copies.size() > ListFormat.QUEUED_COPIES + 4 ? bytes - done : most;
      copies.add(new Copy(dram(length, line), to + done, length - random.nextInt(line)));
      done += length;
    }
    return copies;
  }

  private long dram(long bytes, int alignment) {
    long at = dramBytes + (random.nextInt(line << ListFormat.GROUP_BITS) & -alignment);
    dramBytes = CommandList.wholeLines(build, at + bytes);
    return at;
  }
}
