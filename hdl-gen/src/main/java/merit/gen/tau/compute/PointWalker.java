package merit.gen.tau.compute;

import static merit.hdl.core.Hdl.check;
import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.gated;
import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Hdl.wire;
import static merit.hdl.core.Logic.anyOf;
import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.countLeading;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.gen.link.Step;
import merit.gen.link.Widths;
import merit.hdl.blocks.LoopNest;
import merit.hdl.blocks.RegisterFile;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Field;
import merit.ref.contract.Layout;
import merit.ref.contract.LoopFields;
import merit.ref.contract.ReadFields;

/**
 * Walks the warps and accumulation points of each step, and keeps every address that depends on
 * them. The next step waits beside the current one, so there is no gap between the two.
 */
final class PointWalker extends Component {
  final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  final Sig stepValid = input("stepValid", 1, "A step arrives, on credit.");
  final Sig stepTaken = output("stepTaken", 1, "A pulse: there is room for another.");
  final Sig busy = output("busy", 1, "Some step has points left.");

  final Sig nextHasPrologue =
      output("nextHasPrologue", 1, "The point after this one starts with the prologue.");
  final Sig nextFirstLoops;

  final Sig nextValid = output("nextValid", 1, "There is a point after this one.");

  final Step step;
  final Stream<Point> point;

  private final DescriptorCopy fields = new DescriptorCopy(descriptor);
  private final BuildConfig build;
  private final int loops;

  PointWalker(BuildConfig build) {
    super("PointWalker", "Walks the warps and accumulation points of a step.");
    this.build = build;
    loops = build.loopSlots();
    nextFirstLoops =
        output(
            "nextFirstLoops", bitsFor(loops), "How many loops will be at their first value there.");
    step = input("step", new Step(build));
    point = output("point", new Stream<>(new Point(build)));
  }

  @Override
  protected void build() {
    Point at = point.data;
    Sig queued = reg("queued_valid", 1, 0);
    Step next = gated(reg("queued", new Step(build)));
    Sig running = reg("running", 1, 0);
    Sig load = wire("load", 1);
    Sig lastTile = held("lastTile", load, next.lastTile);
    Sig firstTile = held("firstTile", load, next.firstTile);
    Sig empty = held("empty", load, next.empty);
    Sig advance = named("advance", point.fire());
    LoopNest nest =
        new LoopNest(
            "nest",
            each(build.slots(), s -> lastCount(s, lastTile, empty)),
            each(build.slots(), s -> isSingle(s, next)),
            load,
            advance);

    Sig betweenSteps = named("betweenSteps", running.not().or(nest.atLastPoint));
    Sig vacant = named("vacant", running.not().or(advance.and(nest.atLastPoint)));
    load.set(vacant.and(queued));
    when(vacant, () -> running.set(queued));
    when(load, () -> queued.set(0));
    when(stepValid, () -> queued.set(1));
    when(stepValid, () -> next.set(step));
    check(
        "a_step_arrives_on_credit",
        stepValid.and(queued).not(),
        "a step arrived with no room for it");
    stepTaken.set(delayedStrobe("taken", load));
    busy.set(running.or(queued));

    // Loops inside the one that steps start again, which is their first value in a first tile.
    List<Sig> nextFirst =
        each(
            loops,
            s -> mux(betweenSteps, next.firstTile.bit(s), firstTile.bit(s).and(nest.moves(s + 1))));
    nextFirstLoops.set(countLeading(nextFirst));
    Sig prologue = fields.get(Layout.PROLOGUE, build.slots());
    nextHasPrologue.set(prologue.any().and(betweenSteps.or(pack(nest.atEnd).covers(prologue))));
    nextValid.set(queued.or(betweenSteps.not()));

    List<Sig> last =
        each(build.slots(), s -> named("last" + s, lastTile.bit(s).and(nest.atEnd.get(s))));
    Sig loopsAtEnd = pack(nest.atEnd.subList(0, loops));
    Sig endsVisit = named("endsVisit", loopsAtEnd.or(fields.get(Layout.OUTER_LOOPS, loops)).is(-1));
    point.valid.set(running);
    at.empty.set(empty);
    at.first.set(pack(each(loops, s -> firstTile.bit(s).and(nest.counts.get(s).is(0)))));
    at.lastLoops.set(countLeading(last.subList(0, loops)));
    at.endsVisit.set(endsVisit);
    at.endsInner.set(pack(nest.atEnd).covers(fields.get(Layout.BATCH.innerSlots(), build.slots())));
    at.endsOuter.set(pack(nest.atEnd).covers(fields.get(Layout.BATCH.outerSlots(), build.slots())));
    at.release.set(held("releases", load, next.release).onlyIf(nest.atLastPoint));
    at.lanes.set(lanesInside(last.subList(loops, build.slots())).onlyIf(empty.not()));
    connect(at.count, nest.counts);
    connect(at.origin, each(build.slots(), s -> held("origin" + s, load, next.origin.get(s))));

    Sig psumRow = reg("psumRow", at.psumRow.width());
    Sig saved = fields.get(Layout.SAVED).resize(psumRow.width());
    when(advance.and(endsVisit), () -> psumRow.set(psumRow.plus(saved)));
    when(load, () -> psumRow.set(0));
    at.psumRow.set(psumRow);
    followAddresses(nest, next);
  }

  private Sig lastCount(int slot, Sig lastTile, Sig empty) {
    LoopFields loop = Layout.LOOPS.get(slot);
    return mux(lastTile.bit(slot), fields.get(loop.edgeCount()), fields.get(loop.lastCount()))
        .onlyIf(empty.not());
  }

  private Sig isSingle(int slot, Step of) {
    LoopFields loop = Layout.LOOPS.get(slot);
    return mux(
            of.lastTile.bit(slot),
            fields.get(loop.edgeCount()).is(0),
            fields.get(loop.lastCount()).is(0))
        .or(of.empty);
  }

  private Sig lanesInside(List<Sig> inLastWarp) {
    int lanes = build.lanes();
    Sig past =
        anyOf(
            each(
                inLastWarp.size(),
                p -> fields.get(Layout.LANES.get(p).edgeLanes(), lanes).onlyIf(inLastWarp.get(p))));
    Sig unused = constant(-2, lanes).shiftLeft(fields.get(Layout.LAST_LANE, build.laneBits()));
    return past.or(unused).not();
  }

  /** Where the queued step begins in a tile, which may span several steps of its block. */
  private Sig stepStart(String name, ReadFields read, int bits) {
    Sig start = reg(name + "_stepStart", bits);
    Sig later = start.plus(fields.get(read.stepStride(), bits));
    when(
        stepValid,
        () -> start.set(mux(step.firstTile.is(-1), fields.get(read.firstByte(), bits), later)));
    return start;
  }

  private void followAddresses(LoopNest nest, Step next) {
    RegisterFile.Style style = Widths.file(build, build.slots());
    for (int c = 0; c < Layout.CHANNELS; c++) {
      String name = "read" + c;
      Sig offset = point.data.readOffset.get(c);
      Sig first = stepStart(name, Layout.READS.get(c), offset.width());
      offset.set(
          nest.address(
              name,
              style,
              first,
              stride(name, nest, style, Layout.bufferStride(c, 0), offset.width())));
    }
    connect(
        point.data.storeOffset,
        each(
            next.storeOffset.size(),
            s ->
                nest.address(
                    "store" + s,
                    style,
                    next.storeOffset.get(s),
                    stride(
                        "store" + s, nest, style, Layout.storeStride(s, 0), Layout.OFFSET_BITS))));
  }

  /** The stepping slot's word of the array that begins with {@code first}. */
  private Sig stride(String name, LoopNest nest, RegisterFile.Style style, Field first, int bits) {
    RegisterFile strides = new RegisterFile(name + "_strides", style, bits);
    Sig slot = descriptor.word.resize(log2(Layout.STRIDE_WORDS));
    strides.write(
        named(
            name + "_written",
            style.choice(descriptor.hits(first.word(), Layout.STRIDE_WORDS), slot)),
        descriptor.data.bits(first.low(), bits));
    return named(name + "_stride", strides.read(nest.stepping(style)));
  }
}
