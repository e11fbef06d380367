package merit.gen.fetch;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.allOf;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.min;
import static merit.hdl.core.Logic.mux;

import java.util.List;
import merit.hdl.blocks.LoopNest;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Limits;

/**
 * Cuts a footprint into runs, one a cycle, and asks for their bus lines. A line in which one run
 * ends and the next begins is read once, which is what a cache for misaligned reads would save.
 */
final class RunWalker extends Component {
  /** Held until its last run has been walked. */
  final Stream<Footprint> footprint;

  final Stream<RunShape> shape;
  final Stream<Run> run;
  final Stream<LineRange> lines;

  private final BuildConfig build;

  RunWalker(BuildConfig build) {
    super("RunWalker", "Cuts a footprint into runs, and asks for the bus lines that they cover.");
    this.build = build;
    footprint = input("footprint", new Stream<>(new Footprint(build)));
    shape = output("shape", new Stream<>(new RunShape(build)));
    run = output("run", new Stream<>(new Run(build)));
    lines = output("lines", new Stream<>(new LineRange(build)));
  }

  @Override
  protected void build() {
    Footprint box = footprint.data;
    Sig walking = reg("walking", 1, 0);
    Sig located = reg("located_valid", 1, 0);
    Sig load = named("load", shape.fire());
    Sig flows = named("flows", located.not().or(run.ready.and(lines.ready)));
    Sig advance = named("advance", walking.and(flows));

    Sig body = measureRuns(walking);
    LoopNest nest =
        new LoopNest(
            "nest",
            each(
                Footprint.OUTER_DIMS,
                d -> delayed("last" + (d + 1), box.last.get(d + 1).onlyIf(box.empty.not()))),
            load,
            advance);
    List<Sig> at = each(Footprint.OUTER_DIMS, d -> reg("coordinate" + (d + 1), 32));
    when(
        advance,
        () ->
            nest.forMoving(
                d ->
                    at.get(d)
                        .set(mux(nest.atEnd.get(d), box.corner.get(d + 1), at.get(d).plus(1)))));
    when(load, () -> connect(at, box.corner.subList(1, Limits.RANK)));

    // Outside the tensor the address rests on the nearest element, as edge padding needs.
    List<Sig> moving =
        each(at.size(), d -> named("moving" + (d + 1), at.get(d).below(box.max.get(d + 1))));
    Sig inside = allOf(each(at.size(), d -> moving.get(d).or(at.get(d).is(box.max.get(d + 1)))));
    Sig address =
        nest.address(
            "dram", box.address, each(at.size(), d -> box.stride.get(d).onlyIf(moving.get(d))));
    Sig bufferAddress = nest.address("buffer", box.bufferStart, box.pitch);
    footprint.ready.set(advance.and(nest.atLastPoint));
    when(load, () -> walking.set(1));
    when(footprint.ready, () -> walking.set(0));

    // A run that is all edge padding still needs the one nearest word.
    Sig lastWord = named("lastWord", address.plus(body.minus(1).onlyIf(body.any())));
    Sig readsDram = box.padEdge.or(inside.and(body.any())).andNot(box.empty);
    when(flows, () -> located.set(walking));
    run.data.endsTile.set(held("located_endsTile", advance, nest.atLastPoint));
    run.data.bufferAddress.set(held("located_bufferAddress", advance, bufferAddress));
    request(
        located,
        held("located_readsDram", advance, readsDram),
        held("located_address", advance, address),
        held("located_lastLine", advance, lastWord.from(log2(build.lineWords()))));
  }

  /** Offers the tile's run shape, two cycles after the footprint, and returns its body length. */
  private Sig measureRuns(Sig walking) {
    Footprint box = footprint.data;
    int bits = shape.data.length.width();
    Sig corner = box.corner.get(0);
    Sig begun = delayedStrobe("begun", footprint.valid.andNot(footprint.ready));
    Sig measured = delayedStrobe("measured", begun.andNot(footprint.ready));
    Sig length = delayed("length", box.last.get(0).resize(bits).plus(1).onlyIf(box.empty.not()));
    Sig before = delayed("wordsBefore", constant(0, 32).minus(corner).onlyIf(corner.msb()));
    Sig after = delayed("wordsAfter", corner.plus(box.last.get(0)).minus(box.max.get(0)));
    Sig left = delayed("left", min(before, length).resize(bits));
    Sig right = delayed("right", min(after, length).resize(bits).onlyIf(after.msb().not()));
    Sig body = named("bodyLength", length.minus(left).minus(right));

    shape.valid.set(measured.andNot(walking));
    shape.data.length.set(length);
    shape.data.left.set(left);
    shape.data.body.set(body);
    shape.data.right.set(right);
    shape.data.channel.set(box.channel);
    shape.data.padEdge.set(box.padEdge);
    shape.data.padValue.set(box.padValue);
    shape.data.taus.set(box.taus);
    return delayed("bodyWords", body);
  }

  private void request(Sig valid, Sig readsDram, Sig address, Sig lastLine) {
    int wordBits = log2(build.lineWords());
    Sig firstLine = address.from(wordBits);
    Sig anyRead = reg("anyRead", 1, 0);
    Sig reading = named("reading", run.fire().and(readsDram));
    Sig previous = held("previousLine", reading, lastLine);
    Sig shared = named("sharesLine", anyRead.and(firstLine.is(previous)));
    when(reading, () -> anyRead.set(1));

    run.valid.set(valid.and(lines.ready));
    run.data.readsDram.set(readsDram);
    run.data.sharesLine.set(shared);
    run.data.firstWord.set(address.resize(wordBits));
    lines.valid.set(reading.andNot(shared.and(firstLine.is(lastLine))));
    lines.data.first.set(mux(shared, firstLine.plus(1), firstLine));
    lines.data.last.set(lastLine);
  }
}
