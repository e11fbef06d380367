package merit.gen.fetch;

import static merit.hdl.core.Hdl.check;
import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import java.util.Collections;
import java.util.List;
import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;
import merit.ref.contract.ReadFields;

/**
 * Turns runs and their bus lines into segments, one a cycle, and adds the padding. A segment ends
 * where its part of the run or its source line does, and the {@link Collector} puts it in place.
 */
final class Padder extends Component {
  private static final int PATTERN_BYTES = Integer.BYTES;

  final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  final Stream<RunShape> shape;
  final Stream<Run> run;
  final Stream<AxiReader.Beat> beats;
  final Segment segment;

  private final BuildConfig build;

  Padder(BuildConfig build) {
    super("Padder", "Cuts runs into segments, and pads them.");
    this.build = build;
    shape = input("shape", new Stream<>(new RunShape(build)));
    run = input("run", new Stream<>(new Run(build)));
    beats = input("beats", new Stream<>(new AxiReader.Beat(build)));
    segment = output("segment", new Segment(build));
  }

  @Override
  protected void build() {
    int columnBits = log2(build.pieceBytes());
    Sig active = reg("active", 1, 0);
    RunShape tile = reg("tile", new RunShape(build));
    Sig endsTile = reg("endsTile", 1);
    Sig inBody = reg("inBody", 1);
    Sig bodyFollows = reg("bodyFollows", 1);
    Sig rightFollows = reg("rightFollows", 1);
    Sig remaining = reg("remaining", tile.length.width());
    Sig position = reg("position", run.data.bufferAddress.width());
    Sig source = reg("source", run.data.firstByte.width());
    Sig needsLine = reg("needsLine", 1);

    Sig whole = constant(build.pieceBytes(), columnBits + 1);
    Sig pieceRoom = named("pieceRoom", whole.minus(position.resize(columnBits)));
    Sig lineRoom = named("lineRoom", whole.minus(source.resize(columnBits).onlyIf(inBody)));
    Sig isLastPart = named("isLastPart", bodyFollows.or(rightFollows).not());
    Sig fitsLine = named("fitsLine", remaining.atMost(lineRoom));
    // A run's last segment stays in one piece, since nothing would follow to carry its rest out.
    Sig splits = named("splits", isLastPart.and(fitsLine).and(pieceRoom.below(remaining)));
    Sig endsPart = named("endsPart", fitsLine.andNot(splits));
    Sig room = named("room", mux(splits, pieceRoom, lineRoom));
    Sig count = named("count", mux(endsPart, remaining.resize(room.width()), room));
    Sig emit = named("emit", active.and(needsLine.not().or(beats.valid)));
    Sig endsRun = named("endsRun", endsPart.and(isLastPart));
    Sig afterSegment = named("afterSegment", source.plus(count).resize(source.width()));
    beats.ready.set(active.and(needsLine));

    when(
        emit,
        () -> {
          position.set(position.plus(count));
          remaining.set(
              mux(endsPart, mux(bodyFollows, tile.body, tile.right), remaining.minus(room)));
          needsLine.set(inBody.andNot(endsPart).and(afterSegment.is(0)));
          // After the body the source rests on its last byte, for the edge padding.
          when(inBody, () -> source.set(afterSegment.minus(endsPart)));
          when(
              endsPart,
              () -> {
                inBody.set(bodyFollows);
                bodyFollows.set(0);
                rightFollows.set(rightFollows.and(bodyFollows));
              });
        });

    Sig free = named("free", active.not().or(emit.and(endsRun)));
    run.ready.set(free);
    shape.ready.set(run.fire().and(run.data.endsTile));
    check(
        "a_run_follows_its_shape",
        run.valid.not().or(shape.valid),
        "a run came before the shape of its tile");
    Sig onlyPadding = named("onlyPadding", run.data.readsDram.not().or(shape.data.body.is(0)));
    Sig startsInBody = named("startsInBody", shape.data.left.is(0).andNot(onlyPadding));
    when(free, () -> active.set(run.valid));
    when(
        run.fire(),
        () -> {
          tile.set(shape.data);
          endsTile.set(run.data.endsTile);
          position.set(run.data.bufferAddress);
          source.set(run.data.firstByte);
          needsLine.set(run.data.readsDram.andNot(run.data.sharesLine));
          inBody.set(startsInBody);
          bodyFollows.set(onlyPadding.or(startsInBody).not());
          rightFollows.set(shape.data.right.any().andNot(onlyPadding));
          remaining.set(
              mux(
                  onlyPadding,
                  shape.data.length,
                  mux(startsInBody, shape.data.body, shape.data.left)));
        });
    ignore(tile.length, tile.left);

    // The data follows a cycle later, from the register that also keeps a shared line.
    segment.taus.set(delayedStrobe("cut_taus", tile.taus.onlyIf(emit)));
    segment.channel.set(delayed("cut_channel", tile.channel));
    segment.endsRun.set(delayed("cut_endsRun", endsRun));
    segment.endsTile.set(delayed("cut_endsTile", endsTile));
    segment.position.set(delayed("cut_position", position));
    segment.count.set(delayed("cut_count", count));
    segment.rotation.set(
        delayed("cut_rotation", source.resize(columnBits).minus(position.resize(columnBits))));
    segment.isPadding.set(delayed("cut_isPadding", inBody.not()));
    supply(held("line", beats.fire(), beats.data.data), delayed("cut_source", source), tile);
  }

  private void supply(Sig line, Sig source, RunShape tile) {
    int columnBits = log2(build.pieceBytes());
    Sig part =
        build.lineBytes() == build.pieceBytes()
            ? line
            : select("linePart", source.from(columnBits), line.split(segment.data.width()));
    Sig shift = delayed("cut_elementShift", tile.elementShift);
    Sig word = select("edgeWord", source.bits(2, columnBits - 2), part.split(Integer.SIZE));
    Sig half = select("edgeHalf", source.bit(1), word.split(Short.SIZE));
    Sig one = select("edgeByte", source.bit(0), half.split(Byte.SIZE));
    Sig edge = select("edgePattern", shift, List.of(repeated(one), repeated(half), word));
    List<Sig> constants =
        new DescriptorCopy(descriptor)
            .get(Layout.READS.stream().map(ReadFields::padValue).toList());
    segment.data.set(part);
    segment.padding.set(
        mux(
            delayed("cut_padEdge", tile.padEdge),
            edge,
            select("padValue", segment.channel, constants)));
  }

  private static Sig repeated(Sig element) {
    return pack(Collections.nCopies(Byte.SIZE * PATTERN_BYTES / element.width(), element));
  }
}
