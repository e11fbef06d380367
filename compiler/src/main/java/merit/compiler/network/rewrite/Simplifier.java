package merit.compiler.network.rewrite;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import merit.compiler.KernelCompiler;
import merit.compiler.network.Dataflow;
import merit.compiler.network.FlowTensor;
import merit.compiler.network.Launch;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;

/** Takes kernels out of a dataflow: copies that a layout can replace, and elementwise ones. */
public final class Simplifier {
  /** What it costs to start a further kernel. */
  private static final int START_CYCLES = 250;

  private final BuildConfig build;
  private Dataflow flow;

  private Simplifier(Dataflow flow, BuildConfig build) {
    this.flow = flow;
    this.build = build;
  }

  /** The result has the same ports, and gives the same values in them. */
  public static Dataflow simplify(Dataflow flow, BuildConfig build) {
    Simplifier simplifier = new Simplifier(flow, build);
    simplifier.repeat(number -> CopyRemoval.of(simplifier.flow, number));
    simplifier.repeat(simplifier::joinToWriter);
    return simplifier.flow;
  }

  /** Each change takes out one launch, at or before the one that it is given. */
  private void repeat(IntFunction<Optional<Dataflow>> change) {
    for (int number = 0; number < flow.launches().size(); ) {
      Optional<Dataflow> changed = change.apply(number);
      flow = changed.orElse(flow);
      number = changed.isPresent() ? Math.max(0, number - 1) : number + 1;
    }
  }

  private Optional<Dataflow> joinToWriter(int number) {
    Launch reader = flow.launches().get(number);
    for (FlowTensor between : reader.read()) {
      List<Launch> users =
          flow.launches().stream().filter(l -> l.used().contains(between)).toList();
      if (flow.isInner(between) && users.size() == 2 && !reader.written().contains(between)) {
        Optional<Launch> joined = joined(users.get(0), reader);
        if (joined.isPresent()) {
          List<Launch> launches = new ArrayList<>(flow.launches());
          launches.set(number, joined.get());
          launches.remove(users.get(0));
          return Optional.of(flow.with(launches));
        }
      }
    }
    return Optional.empty();
  }

  private Optional<Launch> joined(Launch writer, Launch reader) {
    try {
      return Joining.of(writer, reader).filter(joined -> pays(joined, writer, reader));
    } catch (BadInputException pastALimit) {
      return Optional.empty();
    }
  }

  /** After a sum, each further instruction waits for the one before, which can cost more. */
  private boolean pays(Launch joined, Launch writer, Launch reader) {
    double together = KernelCompiler.issueCycles(joined.kernel(), build);
    double lines =
        (double) reader.used().stream().mapToLong(FlowTensor::bytes).sum() / build.lineBytes();
    return writer.kernel().product().loops() == 0
        || together
            <= KernelCompiler.issueCycles(writer.kernel(), build)
                + Math.max(KernelCompiler.issueCycles(reader.kernel(), build), lines)
                + START_CYCLES;
  }
}
