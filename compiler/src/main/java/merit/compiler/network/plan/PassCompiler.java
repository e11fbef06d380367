package merit.compiler.network.plan;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import merit.compiler.CompiledKernel;
import merit.compiler.KernelCompiler;
import merit.compiler.tiling.MemoryTraits;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Statement;
import merit.ref.kernel.TensorDecl;
import merit.ref.lang.KernelPrinter;

/**
 * Compiles passes on all cores, and remembers them. Of a family that differs only in constants or
 * in the strip, one gets a search for tiles and the others start from its result.
 */
final class PassCompiler {
  /** A pass, with the names of its tensors that lie in the shared SRAM. */
  record Job(Pass pass, Set<String> onChip) {}

  private record Key(String text, Set<String> onChip) {}

  /** {@code like} is the kernel whose tiles it started from, or itself. */
  private record Recipe(Key kernel, Key like, double effort) {}

  /** The searches of all families together take as long as so many full ones, within limits. */
  private static final double FULL_SEARCHES = 4;

  private static final double LEAST_EFFORT = 0.125;

  private final BuildConfig build;
  private final MemoryTraits memory;
  private final Map<Recipe, CompiledKernel> known = new ConcurrentHashMap<>();

  PassCompiler(BuildConfig build, MemoryTraits memory) {
    this.build = build;
    this.memory = memory;
  }

  /** {@code progress} hears how many jobs are done, from any thread. */
  List<CompiledKernel> compile(List<Job> jobs, IntConsumer progress) {
    Map<Key, List<Integer>> families = new LinkedHashMap<>();
    for (int number = 0; number < jobs.size(); number++) {
      Key family = new Key(outline(jobs.get(number).pass), jobs.get(number).onChip);
      families.computeIfAbsent(family, unused -> new ArrayList<>()).add(number);
    }
    double effort = Math.max(LEAST_EFFORT, Math.min(1, FULL_SEARCHES / families.size()));
    CompiledKernel[] compiled = new CompiledKernel[jobs.size()];
    AtomicInteger done = new AtomicInteger();
    Queue<List<Integer>> waiting = new ConcurrentLinkedQueue<>(families.values());
    IntConsumer worker =
        unused -> {
          for (List<Integer> family = waiting.poll(); family != null; family = waiting.poll()) {
            // The middle one is a typical strip.
            Job leader = jobs.get(family.get((family.size() - 1) / 2));
            for (int number : family) {
              compiled[number] = compile(jobs.get(number), leader, effort);
            }
            progress.accept(done.addAndGet(family.size()));
          }
        };
    IntStream.range(0, Runtime.getRuntime().availableProcessors()).parallel().forEach(worker);
    return List.of(compiled);
  }

  private CompiledKernel compile(Job job, Job leader, double effort) {
    Recipe recipe = new Recipe(key(job), key(leader), effort);
    CompiledKernel compiled = known.get(recipe);
    if (compiled == null) {
      Kernel kernel = job.pass.kernel();
      MemoryTraits traits = memory.withOnChip(job.onChip);
      compiled =
          recipe.kernel.equals(recipe.like)
              ? KernelCompiler.compile(kernel, build, traits, effort)
              : KernelCompiler.compileLike(kernel, compile(leader, leader, effort), traits);
      known.put(recipe, compiled);
    }
    return compiled;
  }

  private static Key key(Job job) {
    return new Key(KernelPrinter.print(job.pass.kernel()), job.onChip);
  }

  /** The whole kernel's shapes and operations, without its constants. */
  private static String outline(Pass pass) {
    Kernel kernel = pass.launch().kernel();
    StringBuilder text = new StringBuilder(pass.share() < 1 ? "in strips " + pass.index() : "");
    text.append(kernel.indices());
    for (TensorDecl tensor : kernel.tensors()) {
      text.append(tensor.name()).append(tensor.shape()).append(tensor.type());
      Reach.accesses(kernel, tensor).forEach(access -> text.append(access.transform()));
    }
    KernelPrinter printer = new KernelPrinter(kernel);
    for (Statement statement : kernel.product().program()) {
      text.append(printer.statement(statement).replaceAll("( [-+] )?-?\\d+", ""));
    }
    return text.toString();
  }
}
