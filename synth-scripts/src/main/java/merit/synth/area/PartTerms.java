package merit.synth.area;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import merit.gen.link.Hub;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Layout;
import merit.ref.contract.Mapping;

/** How each part grows with a build's options, read off its generator. */
final class PartTerms {
  private final BuildConfig build;
  private final int lanes;
  private final int acc;
  private final int bus;
  private final double single;
  private final double cells;
  private final double generic;
  private final double dense;
  private final double shared;
  private final double tables;

  PartTerms(BuildConfig build) {
    this.build = build;
    lanes = build.lanes();
    acc = build.accBits();
    bus = build.axiBits();
    single = is(build.sram() == BuildConfig.Sram.SINGLE);
    cells = is(build.mapping() == Mapping.CELLS);
    generic = is(build.mapping() == Mapping.GENERIC);
    dense = is(build.isDense());
    shared = is(build.sharedKb() > 0);
    tables = is(build.has(Feature.TABLES));
  }

  double[] of(Part part, Quantity quantity) {
    return switch (quantity) {
      case GATES -> logic(part);
      case LUTS -> join(logic(part), sum(part, Ram::lutColumns));
      case DSPS -> multipliers(part);
      case SRAM_BITS -> join(smallRams(part), sum(part, Ram::bits));
      case BLOCK_RAMS -> join(smallRams(part), sum(part, Ram::blockRams));
    };
  }

  double[] ecp5BlockRams(Part part) {
    return terms(1, sum(part, Ram::ecp5BlockRams));
  }

  private double[] logic(Part part) {
    double rescale = get(Feature.RESCALE);
    double registerBits = get(Feature.REGISTERS) * acc;
    double window = build.windowLanes();
    double piece = build.pieceBytes();
    return switch (part) {
      case ALU ->
          terms(
              1,
              acc,
              cells * registerBits,
              (1 - cells) * registerBits,
              generic,
              dense * acc,
              rescale * acc,
              tables * acc);
      case LOOKUP -> terms(1, acc, get(Feature.TABLES));
      case DOT ->
          terms(
              lanes,
              generic * build.macs() / build.taus(),
              (1 - generic) * build.macs() / build.taus(),
              overPipelines(p -> build.terms() << build.dotRowBits(p)));
      case COMPUTE ->
          terms(
              1,
              lanes,
              lanes * acc,
              lanes * overPipelines(build::bankBytes),
              build.loopSlots(),
              get(Feature.PARALLEL_INDICES),
              build.slots() * get(Feature.STORES),
              build.slots() * build.bufferBits(),
              tables * lanes,
              rescale);
      case READ ->
          terms(
              1,
              overPipelines(p -> lanes * build.bankBytes(p)),
              overPipelines(p -> single * lanes * build.bankBytes(p)),
              overPipelines(p -> build.laneBits() * lanes * build.bankBytes(p)),
              overPipelines(p -> lanes * log2(build.readRows(p))),
              overPipelines(p -> build.laneBits() * lanes * log2(build.readRows(p))),
              piece);
      case WRITE ->
          terms(1, lanes, window, window * log2(window), get(Feature.STORES), build.batchBits());
      case TAU -> terms(1, piece, get(Feature.COUNTERS), get(Feature.COUNTERS) * lanes);
      case HUBS ->
          terms(hubs(), hubs() * piece, hubs() * window, build.taus(), build.taus() * window);
      case MMU ->
          terms(
              1,
              bus,
              bus * log2(bus / 16.0),
              piece,
              window,
              get(Feature.TILE_DIMS),
              build.taus(),
              bus * is(!build.queuesBeatsInSram()));
      case DISPATCHER ->
          terms(
              1,
              build.loopSlots(),
              get(Feature.PARALLEL_INDICES),
              get(Feature.TILE_DIMS),
              build.taus(),
              is(build.taus() > 1) * get(Feature.PARALLEL_INDICES));
      case REST ->
          terms(
              1,
              bus,
              shared,
              shared * bus,
              build.addressBits() - Layout.ADDRESS_BITS,
              build.sharedKb());
    };
  }

  private double[] multipliers(Part part) {
    double products = (double) build.macs() / build.taus();
    return part == Part.DOT ? terms(products * (1 + generic)) : terms(1);
  }

  /** For the queues and tables whose shapes are not listed. */
  private double[] smallRams(Part part) {
    double steps = build.queuedSteps();
    return switch (part) {
      case COMPUTE -> terms(1, get(Feature.PROGRAM_WORDS), build.storeTaps());
      case WRITE -> terms(1, get(Feature.WRITE_ROWS));
      case MMU -> terms(1, bus * is(build.queuesBeatsInSram()));
      case DISPATCHER -> terms(1, steps, steps * build.slots(), build.slots());
      case REST -> terms(1, shared);
      default -> terms(1);
    };
  }

  private List<Ram> rams(Part part) {
    return switch (part) {
      case LOOKUP -> List.of(new Ram(2, build.get(Feature.TABLES) * Layout.TABLE_WORDS, 16));
      case COMPUTE ->
          List.of(
              new Ram(lanes, build.psumRows(), acc),
              new Ram(1, build.get(Feature.PROGRAM_WORDS), acc),
              new Ram(3, build.get(Feature.PROGRAM_WORDS), 30));
      case READ ->
          IntStream.range(0, Layout.PIPELINES)
              .mapToObj(p -> new Ram(lanes, build.readRows(p), Byte.SIZE * build.bankBytes(p)))
              .toList();
      case WRITE ->
          List.of(
              new Ram(4, build.get(Feature.WRITE_ROWS), 4 * lanes),
              new Ram(1, build.get(Feature.WRITE_ROWS), 29 + lanes));
      case REST ->
          List.of(
              new Ram(build.lineBytes(), build.sharedLines(), Byte.SIZE),
              new Ram(1, Math.max(2048 / build.lineBytes(), 64), bus));
      default -> List.of();
    };
  }

  private double sum(Part part, ToDoubleFunction<Ram> amount) {
    return rams(part).stream().mapToDouble(amount).sum();
  }

  private double hubs() {
    return Math.ceil((build.taus() - 1.0) / (Hub.BRANCHES - 1));
  }

  private double get(Feature feature) {
    return build.get(feature);
  }

  private static double overPipelines(IntToDoubleFunction each) {
    return IntStream.range(0, Layout.PIPELINES).mapToDouble(each).sum();
  }

  private static double[] terms(double... terms) {
    return terms;
  }

  private static double[] join(double[] terms, double last) {
    return DoubleStream.concat(Arrays.stream(terms), DoubleStream.of(last)).toArray();
  }

  private static double is(boolean condition) {
    return condition ? 1 : 0;
  }

  private static double log2(double value) {
    return Math.log(value) / Math.log(2);
  }
}
