package merit.compiler;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import merit.compiler.bank.BankLayout;
import merit.compiler.bank.PropertyMatrix;
import merit.compiler.form.DenseSums;
import merit.compiler.program.Assembly;
import merit.compiler.tiling.Box;
import merit.compiler.tiling.Estimate;
import merit.compiler.tiling.Plan;
import merit.compiler.tiling.ReadPlan;
import merit.compiler.tiling.StorePlan;
import merit.compiler.tiling.Tiling;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Descriptor;
import merit.ref.kernel.Access;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Transform;

/** The text of {@code merit explain}. */
final class Explanation {
  private final Kernel kernel;
  private final Plan plan;
  private final Tiling tiling;
  private final Assembly assembly;
  private final Estimate estimate;
  private final Descriptor descriptor;
  private final StringBuilder text = new StringBuilder();

  Explanation(
      Kernel kernel, Plan plan, Assembly assembly, Estimate estimate, Descriptor descriptor) {
    this.kernel = kernel;
    this.plan = plan;
    this.assembly = assembly;
    this.estimate = estimate;
    this.descriptor = descriptor;
    tiling = plan.tiling();
  }

  String text() {
    tiles();
    denseLanes();
    plan.reads().forEach(this::read);
    plan.stores().forEach(this::store);
    line("");
    line("Instructions");
    text.append(new Listing(plan, assembly).text());
    double slots = estimate.cycles() * plan.build().alus();
    line("");
    line(
        "Predicted cycles: %,.0f (utilization %.3f)",
        estimate.cycles(), (double) kernel.operations() / slots);
    if (plan.build().isDense()) {
      line(
          "  %.3f of the %d MACs a cycle",
          (double) kernel.operations() / estimate.cycles() / plan.build().macs(),
          plan.build().macs());
    }
    line(
        "  compute alone %,.0f, memory alone %,.0f, %,.0f bytes read",
        estimate.computeCycles(), estimate.memoryCycles(), estimate.readBytes());
    line("Descriptor: %d bytes", descriptor.bytes());
    return text.toString();
  }

  private void tiles() {
    line(
        "Tiles, on %d of %d TAUs and %d of %d lanes",
        tiling.usedTaus(), plan.build().taus(), 1 << tiling.usedLaneBits(), plan.build().lanes());
    line(
        "  %-10s %-8s %8s %6s %6s %5s %8s",
        "index", "kind", "extent", "tile", "lanes", "TAUs", "steps");
    for (int n = tiling.indices() - 1; n >= 0; n--) {
      int j = tiling.fromFastest(n);
      String kind = j < tiling.parallel() ? "parallel" : "for";
      line(
          "  %-10s %-8s %8d %6d %6d %5d %8d",
          name(j),
          kind,
          tiling.extent(j),
          tiling.tile(j),
          1 << tiling.laneBits(j),
          tiling.grid(j),
          tiling.steps(j));
    }
    line(
        "  The last row steps fastest. Lane bits, from the lowest: %s",
        IntStream.range(0, tiling.parallel())
            .boxed()
            .sorted(Comparator.comparingInt(tiling::laneShift))
            .flatMap(j -> Collections.nCopies(tiling.laneBits(j), name(j)).stream())
            .toList());
    if (plan.savedRegisters() > 0) {
      line(
          "  Partial sums: %.0f of %d rows",
          tiling.visits() * plan.savedRegisters(), plan.build().psumRows());
    }
  }

  /** Says why not wherever the build has dense lanes, or the kernel has bytes to put on them. */
  private void denseLanes() {
    BuildConfig build = plan.build();
    if (plan.form().dense() != null) {
      line(
          "  Dense lanes: each sums %d terms along %s in a cycle",
          build.terms(), name(tiling.indices() - 1));
    } else if (build.isDense() || kernel.inputs().stream().anyMatch(t -> t.type().bytes() == 1)) {
      String obstacle = new DenseSums(kernel, build).obstacle();
      line(
          "  No dense lanes: %s",
          obstacle.isEmpty()
              ? "the plain lanes are faster here, or no layout of the sum fits the banks"
              : obstacle);
    }
  }

  private void read(ReadPlan read) {
    BankLayout layout = read.layout();
    int pipeline = tiling.pipeline(read.group());
    int word = plan.build().bankBytes(pipeline);
    int[] c = layout.laneStrides().stream().mapToInt(bytes -> bytes / word).toArray();
    int taps = plan.form().groups().get(read.group()).size();
    access("Read", read.access());
    line(
        "  footprint  %s, fetched as %s with the contiguous elements first%s",
        Arrays.toString(read.footprint()),
        read.box().dims().stream().map(Box.Dim::length).toList(),
        taps > 1 ? ", for " + taps + " taps" : "");
    line(
        "  banks      pitches %s bytes, hash %d, c = %s bytes, H = %s",
        layout.pitches(),
        layout.hash().k(),
        layout.laneStrides(),
        PropertyMatrix.of(layout.hash(), c));
    line(
        "  buffer     read pipeline %d, %d x %d of its %d rows",
        pipeline, read.tiles(), read.rows(), plan.build().readRows(pipeline));
    line(
        "  fetches    %,.0f, each for %d TAU(s) and %,.0f step(s)",
        read.fetches(), read.sharers(), read.isLate() ? 1 : read.stepsPerFetch());
  }

  private void store(StorePlan store) {
    access("Store", store.access());
    line(
        "  batches    of %,.0f warp(s) with %d tap(s), in stretches of %,d bytes",
        plan.batching().points(), store.group().taps(), store.spanBytes(tiling));
  }

  private void access(String kind, Access access) {
    Transform transform = access.transform();
    line("");
    line("%s %s%s", kind, access.tensor().name(), access.tensor().shape());
    line(
        "  transform  %s; o = %s",
        IntStream.range(0, tiling.indices())
            .filter(j -> transform.axis(j) != Transform.NO_AXIS)
            .mapToObj(j -> name(j) + ": d " + transform.axis(j) + ", s " + transform.stride(j))
            .collect(Collectors.joining("; ")),
        transform.offsets());
  }

  private String name(int index) {
    return plan.kernel().indices().get(index).name();
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be one more dependency.
  private void line(String format, Object... values) {
    text.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
