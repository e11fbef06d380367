package merit.gen.fetch;

import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.gated;
import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.allOf;
import static merit.hdl.core.Logic.anyOf;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.min;
import static merit.hdl.core.Logic.mux;

import java.util.List;
import merit.gen.link.FootprintLink;
import merit.gen.link.Widths;
import merit.hdl.blocks.LoopNest;
import merit.hdl.blocks.RegisterFile;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;

/**
 * Cuts a footprint into runs, one a cycle, and asks for their bus lines. A line in which one run
 * ends and the next begins is read once, which is what a cache for misaligned reads would save.
 */
final class RunWalker extends Component {
  final FootprintLink footprint;
  final Stream<RunShape> shape;
  final Stream<Run> run;
  final Stream<LineRange> lines;

  private final BuildConfig build;

  RunWalker(BuildConfig build) {
    super("RunWalker", "Cuts a footprint into runs, and asks for the bus lines that they cover.");
    this.build = build;
    footprint = input("footprint", new FootprintLink(build));
    shape = output("shape", new Stream<>(new RunShape(build)));
    run = output("run", new Stream<>(new Run(build)));
    lines = output("lines", new Stream<>(new LineRange(build)));
  }

  @Override
  protected void build() {
    FootprintLink.Dim dim = footprint.dim;
    int outerDims = build.get(Feature.TILE_DIMS) - 1;
    Sig walking = reg("walking", 1, 0);
    Sig located = reg("located_valid", 1, 0);
    Sig load = named("load", shape.fire());
    Sig flows = named("flows", located.not().or(run.ready.and(lines.ready)));
    Sig advance = named("advance", walking.and(flows));
    Sig newBox = named("newBox", dim.valid.and(dim.number.is(0)));
    List<Sig> written = named("writes", each(outerDims, d -> dim.valid.and(dim.number.is(d + 1L))));

    // A dimension that the box does not have is one coordinate long, and inside the tensor.
    List<Sig> last =
        each(
            outerDims,
            d ->
                gated(
                    held(
                        "last" + (d + 1),
                        newBox.or(written.get(d)),
                        dim.last.onlyIf(newBox.not()))));
    LoopNest nest = new LoopNest("nest", last, load, advance);
    List<Edges> edges =
        each(outerDims, d -> edges("dim" + (d + 1), nest, d, newBox, written.get(d), advance));

    // Outside the tensor the address rests on the nearest element, as edge padding needs.
    RegisterFile.Style style = Widths.file(build, outerDims);
    RegisterFile steps = new RegisterFile("steps", style, dim.stride.width() + dim.pitch.width());
    steps.write(
        named("stepWritten", style.choice(dim.valid.andNot(newBox), dim.number.minus(1))),
        concat(dim.pitch, dim.stride));
    Sig step = named("step", steps.read(nest.stepping(style)));
    Sig moves =
        named(
            "moves",
            anyOf(
                each(
                    outerDims,
                    d -> nest.moves(d).andNot(nest.atEnd.get(d)).and(edges.get(d).nextInside()))));
    Sig address =
        nest.address(
            "dram", style, footprint.address, step.resize(dim.stride.width()).onlyIf(moves));
    Sig bufferAddress =
        nest.address(
            "buffer", style, constant(0, dim.pitch.width()), step.from(dim.stride.width()));
    when(load, () -> walking.set(1));
    when(advance.and(nest.atLastPoint), () -> walking.set(0));
    footprint.free.set(walking.not());
    footprint.ready.set(load);

    // A run that is all edge padding still needs the one nearest element.
    Sig body = measureRuns(newBox);
    Sig lastByte =
        named("lastByte", address.plus(held("lastOffset", load, body.minus(1).onlyIf(body.any()))));
    Sig readsAll = held("readsAll", load, footprint.padEdge.andNot(footprint.empty));
    Sig readsInside = held("readsInside", load, body.any());
    Sig readsDram = readsAll.or(readsInside.and(allOf(edges.stream().map(Edges::inside).toList())));
    when(flows, () -> located.set(walking));
    run.data.endsTile.set(held("located_endsTile", advance, nest.atLastPoint));
    run.data.bufferAddress.set(held("located_bufferAddress", advance, bufferAddress));
    request(
        located,
        held("located_readsDram", advance, readsDram),
        held("located_address", advance, address),
        held("located_lastLine", advance, lastByte.from(log2(build.lineBytes()))));
  }

  /** Whether a dimension's coordinate is inside the tensor, and whether the next is too. */
  private record Edges(Sig inside, Sig nextInside) {}

  private Edges edges(String name, LoopNest nest, int loop, Sig newBox, Sig written, Sig advance) {
    FootprintLink.Dim dim = footprint.dim;
    Sig count = nest.counts.get(loop);
    Sig enters = count.is(gated(held(name + "_lastBefore", written, dim.lastBefore)));
    Sig leaves = count.is(gated(held(name + "_lastInside", written, dim.lastInside)));
    Sig fresh = named(name + "_fresh", dim.startsBefore.or(dim.startsBeyond).not().or(newBox));
    Sig startsInside = held(name + "_startsInside", newBox.or(written), fresh);
    Sig inside = reg(name + "_inside", 1);
    Sig stays = named(name + "_stays", inside.andNot(leaves));
    when(
        advance.and(nest.moves(loop)),
        () -> inside.set(mux(nest.atEnd.get(loop), startsInside, stays.or(enters))));
    when(newBox.or(written), () -> inside.set(fresh));
    return new Edges(inside, stays);
  }

  /** Offers the tile's run shape, which is ready long before the address, and returns its body. */
  private Sig measureRuns(Sig newBox) {
    FootprintLink.Dim dim = footprint.dim;
    Sig last = gated(held("last0", newBox, dim.last));
    Sig shift = held("elementShift", newBox, dim.stride.bits(1, 2));
    Sig length = delayed("length", elements(constant(1, 1), last, last));
    Sig left =
        delayed(
            "left",
            elements(
                held("startsBefore", newBox, dim.startsBefore),
                gated(held("lastBefore", newBox, dim.lastBefore)),
                last));
    Sig end =
        delayed(
            "bodyEnd",
            elements(
                held("startsBeyond", newBox, dim.startsBeyond).not(),
                gated(held("lastInside", newBox, dim.lastInside)),
                last));
    Sig body = named("bodyBytes", end.minus(left).shiftLeft(shift));

    shape.valid.set(footprint.valid);
    shape.data.length.set(length.shiftLeft(shift));
    shape.data.left.set(left.shiftLeft(shift));
    shape.data.body.set(body);
    shape.data.right.set(length.minus(end).shiftLeft(shift));
    shape.data.elementShift.set(shift);
    shape.data.channel.set(footprint.channel);
    shape.data.padEdge.set(footprint.padEdge);
    shape.data.taus.set(footprint.taus);
    return body;
  }

  /** The elements of a run up to and including one, if there are any. */
  private Sig elements(Sig any, Sig upTo, Sig last) {
    Sig within = upTo.equals(last) ? last : min(upTo, last);
    return within.resize(shape.data.length.width()).plus(1).onlyIf(any.andNot(footprint.empty));
  }

  private void request(Sig valid, Sig readsDram, Sig address, Sig lastLine) {
    int byteBits = log2(build.lineBytes());
    Sig firstLine = address.from(byteBits);
    Sig anyRead = reg("anyRead", 1, 0);
    Sig reading = named("reading", run.fire().and(readsDram));
    Sig previous = held("previousLine", reading, lastLine);
    Sig shared = named("sharesLine", anyRead.and(firstLine.is(previous)));
    when(reading, () -> anyRead.set(1));

    run.valid.set(valid.and(lines.ready));
    run.data.readsDram.set(readsDram);
    run.data.sharesLine.set(shared);
    run.data.firstByte.set(address.resize(byteBits));
    lines.valid.set(reading.andNot(shared.and(firstLine.is(lastLine))));
    lines.data.first.set(mux(shared, firstLine.plus(1), firstLine));
    lines.data.last.set(lastLine);
  }
}
