package merit.onnx;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import merit.compiler.CompiledKernel;
import merit.compiler.network.Launch;
import merit.onnx.model.Refusals;
import merit.ref.BadInputException;
import merit.ref.kernel.Kernel;

/** What a host does for each sample: write the inputs, run the kernels and read the outputs. */
public record Program(List<Port> inputs, List<Launch> launches, List<Port> outputs) {
  /**
   * Each kernel compiled for a build, by name: on all cores, and once for equal kernels. One
   * message lists all that do not fit the build.
   *
   * @param progress hears how many launches are done, from any thread
   */
  public Map<String, CompiledKernel> compile(
      Function<Kernel, CompiledKernel> compiler, IntConsumer progress) {
    Map<String, List<Launch>> alike = new LinkedHashMap<>();
    for (Launch launch : launches) {
      String code = launch.source().replaceAll("#.*\\s*", "");
      alike.computeIfAbsent(code, unused -> new ArrayList<>()).add(launch);
    }
    Map<String, CompiledKernel> compiled = new ConcurrentHashMap<>();
    Map<String, String> faults = new ConcurrentHashMap<>();
    Queue<List<Launch>> waiting = new ConcurrentLinkedQueue<>(alike.values());
    IntConsumer worker =
        unused -> {
          for (List<Launch> same = waiting.poll(); same != null; same = waiting.poll()) {
            try {
              CompiledKernel kernel = compiler.apply(same.get(0).kernel());
              same.forEach(launch -> compiled.put(launch.name(), kernel));
            } catch (BadInputException e) {
              same.forEach(launch -> faults.put(launch.name(), Refusals.withoutPosition(e)));
            }
            progress.accept(compiled.size() + faults.size());
          }
        };
    IntStream.range(0, Runtime.getRuntime().availableProcessors()).parallel().forEach(worker);
    Refusals refusals = new Refusals();
    launches.stream()
        .filter(launch -> faults.containsKey(launch.name()))
        .forEach(launch -> refusals.add(launch.nodes().get(0), faults.get(launch.name())));
    if (!refusals.isEmpty()) {
      throw new BadInputException("this build cannot run:" + refusals);
    }
    return compiled;
  }
}
