package merit.verif.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import merit.compiler.program.Assembly;
import merit.compiler.tiling.Plan;
import merit.compiler.tiling.ReadPlan;
import merit.compiler.tiling.StorePlan;
import merit.compiler.tiling.Tiling;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.BuildConfig.Sram;
import merit.ref.contract.Feature;
import merit.ref.contract.Instruction;
import merit.ref.contract.Isa;
import merit.ref.contract.Layout;
import merit.ref.contract.Mapping;
import merit.ref.contract.Opcode;
import merit.ref.contract.Registers.Counter;
import merit.ref.contract.Registers.Status;
import merit.ref.contract.StoreFields;
import merit.ref.golden.Warning;
import merit.ref.kernel.Access;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Limits;
import merit.ref.kernel.Padding;
import merit.ref.tensor.ElementType;
import merit.verif.check.Conditions;
import merit.verif.check.Trial;
import merit.verif.check.Verdict.Passed;
import merit.verif.cosim.Measurement;

/** The functional coverage table: what a regression must have exercised. */
final class Bins {
  record Bin(String name, Predicate<Passed> isHitBy) {}

  private static final int PAGE = 4096;

  private final List<Bin> bins = new ArrayList<>();

  private Bins() {}

  static List<Bin> all() {
    Bins table = new Bins();
    table.builds();
    table.language();
    table.instructions();
    table.tilings();
    table.buffers();
    table.runs();
    return List.copyOf(table.bins);
  }

  private void builds() {
    Group<BuildConfig> build = group("build", p -> Stream.of(p.trial().build()));
    build.each("%d lanes", BuildConfig::lanes, 4, 8, 16, 32);
    build.each("%d TAU(s)", BuildConfig::taus, 1, 2, 3);
    build.add("more than 4 TAUs", b -> b.taus() > 4);
    build.each("%d accumulator bits", BuildConfig::accBits, 16, 32);
    build.add("17 to 31 accumulator bits", b -> b.accBits() % 16 != 0);
    build.each("%d AXI bits", BuildConfig::axiBits, 64, 128, 256, 512);
    build.each("%s-port SRAM", BuildConfig::sram, (Object[]) Sram.values());
    build.each("%d rows in read pipeline 0", b -> b.readRows(0), 16, 1024);
    build.each("%d rows in read pipeline 1", b -> b.readRows(1), 16, 1024);
    build.each("%d terms a lane", BuildConfig::terms, Feature.TERMS.choices().toArray());
    group(
            "build",
            p ->
                Stream.of(p)
                    .filter(run -> plan(run).form().dense() != null)
                    .map(run -> run.trial().build()))
        .each("dense sums mapped for %s", BuildConfig::mapping, (Object[]) Mapping.values());
    for (Feature feature : EnumSet.range(Feature.REGISTERS, Feature.COUNTERS)) {
      build.add("a lean " + feature.flag(), b -> b.get(feature) < feature.standard());
    }
    build.each("%d write rows", b -> b.get(Feature.WRITE_ROWS), 4, 256);
    build.each("%d partial sums a lane", BuildConfig::psumRows, 8, 256);
  }

  private void language() {
    Group<Kernel> kernel = group("kernel", p -> Stream.of(p.trial().kernel()));
    kernel.upTo("%d parallel indices", Kernel::parallelCount, 1, Limits.PARALLEL_INDICES);
    kernel.upTo("%d for indices", k -> k.product().loops(), 0, Limits.FOR_INDICES);
    kernel.upTo("%d tables", k -> k.tables().size(), 0, Limits.TABLES);
    kernel.upTo("%d stores", k -> k.storeGroups().size(), 1, Limits.STORES);
    kernel.add(
        "a subscript that divides",
        k -> k.indices().stream().anyMatch(i -> i.name().contains("_mod")));
    Group<Expr> expr =
        group(
            "kernel",
            p ->
                p.trial().kernel().product().program().stream().flatMap(s -> s.value().subtrees()));
    expr.add("a quotient", e -> e instanceof Expr.Division d && !d.isRemainder());
    expr.add("a remainder", e -> e instanceof Expr.Division d && d.isRemainder());
    expr.add("a table entry", Expr.TableEntry.class::isInstance);
    Group<Passed> run = group("form", Stream::of);
    run.add(
        "a loop unrolled",
        p ->
            plan(p).kernel().product().loops() < p.trial().kernel().product().loops()
                && plan(p).form().dense() == null);
    run.add(
        "two points in a lane",
        p ->
            plan(p).kernel().indices().stream()
                .anyMatch(
                    i -> i.name().endsWith("_div2") && !p.trial().kernel().indices().contains(i)));
    run.add(
        "parallel indices merged",
        p -> plan(p).kernel().parallelCount() < p.trial().kernel().parallelCount());
    kernel.add("every extent 1", k -> k.operations() == 1);
    kernel.add("an extent past 2^16", k -> Arrays.stream(k.extents()).anyMatch(n -> n > 1 << 16));
    group("kernel", p -> Stream.of(plan(p)))
        .upTo("%d reads", p -> p.reads().size(), 0, Limits.READS);
    group("kernel", p -> p.result().warnings().stream())
        .each("a value %s", Warning::kind, (Object[]) Warning.Kind.values());

    Group<Access> read = group("access", p -> plan(p).reads().stream().map(ReadPlan::access));
    read.upTo("read of rank %d", a -> a.tensor().rank(), 1, Limits.RANK);
    read.each("read of %s", a -> a.tensor().type(), (Object[]) ElementType.values());
    read.add("read with a negative stride", Bins::goesBackwards);
    Group<Access> padded = group("access", Bins::paddedReads);
    padded.add("pads with a constant", a -> a.tensor().padding() instanceof Padding.Constant);
    padded.add("pads with the edge", a -> a.tensor().padding() instanceof Padding.Edge);
    padded.add("pads with a negative stride", Bins::goesBackwards);
    Group<Access> store = group("access", p -> p.trial().kernel().stores().stream());
    store.upTo("store of rank %d", a -> a.tensor().rank(), 1, Limits.RANK);
    store.each("store of %s", a -> a.tensor().type(), (Object[]) ElementType.values());
    store.add("store with a negative stride", Bins::goesBackwards);
  }

  private void instructions() {
    Group<Instruction> one =
        group("instruction", p -> p.result().compiled().assembly().instructions().stream());
    one.each("%s", Instruction::opcode, (Object[]) Opcode.values());
    one.upTo("restart rule %d", i -> i.restart() - 1, 0, Isa.RESTART_RULES - 1);
    one.add("restart from the immediate", i -> i.restart() > 0 && i.restartFrom() == Isa.IMMEDIATE);
    one.add("restart from a register", i -> i.restart() > 0 && i.restartFrom() < Isa.REGISTERS);
    one.add("writes register 7 or above", i -> isBetween(i.dest(), 7, Isa.REGISTERS));
    one.add("a rescale by each lane's shift", Instruction::byLane);
    one.add("a tap", i -> i.reads().stream().anyMatch(read -> read.tap() > Short.BYTES));
    Group<Instruction> dot =
        group("instruction", p -> one.items().apply(p).filter(i -> i.opcode() == Opcode.DOT));
    dot.upTo(
        "a DOT with unsigned bytes from pipelines %d, as a mask",
        i ->
            i.reads().get(0).format() / Isa.UNSIGNED + i.reads().get(1).format() / Isa.UNSIGNED * 2,
        0,
        3);
    Group<Assembly> program =
        group("instruction", p -> Stream.of(p.result().compiled().assembly()));
    program.add("a prologue", a -> a.prologueLength() > 0);
    program.add("a store that clamps", a -> a.clamps(0));
    program.add("a store that rescales", a -> a.rescales(0));
    operands(one, "b is ", Instruction::b);
    operands(one, "c is ", Instruction::c);
  }

  private static void operands(
      Group<Instruction> one, String name, ToIntFunction<Instruction> code) {
    one.add(name + "a register", i -> code.applyAsInt(i) < Isa.REGISTERS);
    one.add(name + "the immediate", i -> code.applyAsInt(i) == Isa.IMMEDIATE);
    one.add(name + "an index", i -> isBetween(code.applyAsInt(i), Isa.INDEX, Isa.READ));
    one.upTo(name + "channel %d", i -> code.applyAsInt(i) - Isa.READ, 0, Layout.CHANNELS - 1);
  }

  private void tilings() {
    Group<Plan> plan = group("tiling", p -> Stream.of(plan(p)));
    plan.add("partial sums are saved", p -> p.savedRegisters() > 0);
    plan.add("a spilled value", p -> p.program().spillRows() > 0);
    plan.add(
        "a spilled value is saved", p -> p.savedRegisters() > p.build().get(Feature.REGISTERS));
    plan.add("several saved registers", p -> p.savedRegisters() > 1);
    plan.add(
        "a whole loop outside a cut one",
        p -> p.savedRegisters() > 0 && p.tiling().outerLoops() > 0);
    plan.add("unused lanes", p -> p.tiling().usedLaneBits() < p.build().laneBits());
    plan.add("unused TAUs", p -> p.tiling().usedTaus() < p.build().taus());
    plan.add("a ragged warp", p -> count(p, (t, i) -> t.extent(i) % (1 << t.laneBits(i)) != 0) > 0);
    plan.add("a ragged tile", p -> count(p, (t, i) -> t.warps(i) % t.count(i) != 0) > 0);
    plan.add("a TAU with no last block", p -> count(p, (t, i) -> t.tiles(i) % t.grid(i) != 0) > 0);
    plan.add("TAUs along two indices", p -> count(p, (t, i) -> t.grid(i) > 1) > 1);
    plan.upTo("a warp along %d indices", p -> count(p, (t, i) -> t.laneBits(i) > 0), 1, 4);
    Group<Plan> dense =
        group("dense sum", p -> Stream.of(plan(p)).filter(one -> one.form().dense() != null));
    dense.add("on all lanes", p -> p.tiling().usedLaneBits() == p.build().laneBits());
    dense.add("transposed", Plan::transposed);
    dense.add("by column", p -> Objects.requireNonNull(p.form().dense()).isByColumn());
    dense.add(
        "over merged loops",
        p -> p.kernel().indices().stream().anyMatch(index -> index.name().contains(",")));
    dense.add(
        "with a ragged last point",
        p -> p.kernel().extent(p.tiling().indices() - 1) % p.build().terms() != 0);
    dense.add("in several steps", p -> p.savedRegisters() > 0);
    Group<StorePlan> store = group("tiling", p -> plan(p).stores().stream());
    store.add("a warp stores one run", s -> s.runs() == 1 && s.runLanes() > 1);
    store.add("a warp stores several runs", s -> s.runs() > 1 && s.runLanes() > 1);
    store.add("a warp stores single words", s -> s.runs() > 1 && s.runLanes() == 1);
    store.upTo(
        "%d taps interleave",
        s -> s.runLanes() > 1 && s.group().columns() > 1 ? s.units() : 0, 2, StoreFields.MAX_UNITS);
    store.add(
        "taps and points interleave",
        s -> s.group().columns() > 1 && s.units() > s.group().columns());
    plan.add("columns along two indices", p -> p.batching().alongColumns().size() > 1);
    store.add("runs of neighbouring warps join", s -> s.joined() > 1);
    store.add("points interleave", s -> s.units() > s.group().columns());
    store.add("more neighbouring taps than interleave", s -> s.units() < s.group().columns());
    store.add("taps that lie apart", s -> s.group().lines() > 1);
    plan.add(
        "a batch of two counts",
        p -> !p.batching().inner().isEmpty() && p.batching().outerPoints() > 1);
    plan.add("a batch of two stores", p -> p.stores().size() > 1 && p.form().stores().isBatched());
    plan.add("stores that leave alone", p -> !p.form().stores().isBatched());
  }

  private void buffers() {
    Group<ReadPlan> read = group("buffer", p -> plan(p).reads().stream());
    read.upTo("hash of %d bits", r -> r.layout().hash().k(), 0, 3);
    read.upTo("footprint of %d dimensions", r -> r.box().dims().size(), 1, Limits.RANK);
    read.each(
        "FIFO of %d tiles",
        r -> r.fetches() > r.tiles() ? r.tiles() : 0, 1, 2, 3, Layout.MAX_TILES);
    read.add("a broadcast", r -> r.layout().laneStrides().contains(0));
    read.add("a negative lane stride", r -> r.layout().laneStrides().stream().anyMatch(c -> c < 0));
    read.add("a tile kept for several steps", r -> r.stepsPerFetch() > 1 && !r.isLate());
    read.add("a tile fetched for the last step", ReadPlan::isLate);
    read.add("a tile shared by TAUs", r -> r.sharers() > 1);
  }

  private void runs() {
    Group<Conditions> conditions = group("run", p -> Stream.of(p.trial().conditions()));
    conditions.each("%s memory", Conditions::memory, "ideal", "jitter", "ddr3");
    conditions.add("latency of 100 or more", c -> c.latency() >= 100);
    conditions.add("the compiler's tiling", Conditions::bestTiling);
    conditions.add("a drawn tiling", c -> !c.bestTiling());
    Group<Trial> lists =
        group("run", p -> Stream.of(p.trial()).filter(t -> t.conditions().runsList()));
    lists.add("a list with no shared SRAM", t -> t.build().sharedKb() == 0);
    lists.add("a list with a shared SRAM", t -> t.build().sharedKb() > 0);
    lists.add("a file of several nests", t -> !t.nests().isEmpty());
    group("run", p -> p.trial().nests().isEmpty() ? Stream.<Status>empty() : p.disturbed().stream())
        .each("%s among several nests", s -> s, Status.ABORTED, Status.READ_ERROR, Status.RESET);
    Group<Long> address = group("run", p -> p.trial().placement().addresses().values().stream());
    address.add("a tensor in a page's last word", a -> (a & (PAGE - 1)) == PAGE - Short.BYTES);
    address.add("a tensor above 2 GB", a -> a >>> 31 != 0);
    address.add("a tensor above 4 GB", a -> a >>> Integer.SIZE != 0);
    Group<Measurement> measured = group("run", p -> Stream.of(p.result().measurement()));
    for (Counter counter : Counter.values()) {
      measured.add(counter + " counts", m -> m.total(counter) > 0);
    }
    group("run", p -> p.disturbed().stream())
        .each(
            "recovery from %s",
            s -> s, EnumSet.range(Status.WRONG_BUILD, Status.OUTSIDE_WINDOW).toArray());
  }

  private static Plan plan(Passed trial) {
    return trial.result().compiled().plan();
  }

  private static Stream<Access> paddedReads(Passed trial) {
    return plan(trial).reads().stream().filter(ReadPlan::pads).map(ReadPlan::access);
  }

  private static boolean goesBackwards(Access access) {
    return access.transform().strides().stream().anyMatch(stride -> stride < 0);
  }

  private static boolean isBetween(long value, int from, int end) {
    return value >= from && value < end;
  }

  private static int count(Plan plan, BiPredicate<Tiling, Integer> test) {
    Tiling tiling = plan.tiling();
    return (int) IntStream.range(0, tiling.indices()).filter(i -> test.test(tiling, i)).count();
  }

  private <T> Group<T> group(String title, Function<Passed, Stream<T>> items) {
    return new Group<>(bins, title, items);
  }

  /** Bins over one kind of item. A trial hits a bin if any of its items does. */
  private record Group<T>(List<Bin> bins, String title, Function<Passed, Stream<T>> items) {
    void add(String name, Predicate<T> test) {
      bins.add(new Bin(title + ": " + name, trial -> items.apply(trial).anyMatch(test)));
    }

    void each(String name, Function<T, Object> property, Object... values) {
      for (Object value : values) {
        add(name.formatted(value), item -> property.apply(item).equals(value));
      }
    }

    void upTo(String name, Function<T, Object> property, int min, int max) {
      each(name, property, IntStream.rangeClosed(min, max).boxed().toArray());
    }
  }
}
