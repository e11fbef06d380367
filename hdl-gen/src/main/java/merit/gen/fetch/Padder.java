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
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.min;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import merit.gen.link.Piece;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;

/**
 * Turns runs and their bus lines into pieces, one a cycle, and adds the padding. A piece ends where
 * its part of the run, its row of the banks or its source line does.
 */
final class Padder extends Component {
  final Stream<RunShape> shape;
  final Stream<Run> run;
  final Stream<AxiReader.Beat> beats;
  final Sig pieceValid;
  final Piece piece;

  private final BuildConfig build;

  Padder(BuildConfig build) {
    super("Padder", "Cuts runs into pieces for the read pipelines, and pads them.");
    this.build = build;
    shape = input("shape", new Stream<>(new RunShape(build)));
    run = input("run", new Stream<>(new Run(build)));
    beats = input("beats", new Stream<>(new AxiReader.Beat(build)));
    pieceValid = output("pieceValid", build.taus());
    piece = output("piece", new Piece(build));
  }

  @Override
  protected void build() {
    int laneBits = build.laneBits();
    int pieceBits = log2(build.pieceWords());
    Sig active = reg("active", 1, 0);
    RunShape tile = reg("tile", new RunShape(build));
    Sig endsTile = reg("endsTile", 1);
    Sig inBody = reg("inBody", 1);
    Sig bodyFollows = reg("bodyFollows", 1);
    Sig rightFollows = reg("rightFollows", 1);
    Sig remaining = reg("remaining", tile.length.width());
    Sig position = reg("position", run.data.bufferAddress.width());
    Sig source = reg("source", run.data.firstWord.width());
    Sig needsLine = reg("needsLine", 1);

    Sig rowRoom =
        named("rowRoom", constant(build.lanes(), laneBits + 1).minus(position.resize(laneBits)));
    Sig lineRoom =
        named(
            "lineRoom",
            constant(build.pieceWords(), laneBits + 1)
                .minus(source.resize(pieceBits).onlyIf(inBody)));
    Sig room = named("room", min(rowRoom, lineRoom));
    Sig endsPart = named("endsPart", remaining.atMost(room));
    Sig count = named("count", mux(endsPart, remaining.resize(room.width()), room));
    Sig emit = named("emit", active.and(needsLine.not().or(beats.valid)));
    Sig endsRun = named("endsRun", endsPart.andNot(bodyFollows).andNot(rightFollows));
    Sig afterPiece = named("afterPiece", source.plus(count).resize(source.width()));
    beats.ready.set(active.and(needsLine));

    when(
        emit,
        () -> {
          position.set(position.plus(count));
          remaining.set(
              mux(endsPart, mux(bodyFollows, tile.body, tile.right), remaining.minus(room)));
          needsLine.set(inBody.andNot(endsPart).and(afterPiece.is(0)));
          // After the body the source rests on its last word, for the edge padding.
          when(inBody, () -> source.set(afterPiece.minus(endsPart)));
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
    check("a_run_follows_its_shape", run.valid.not().or(shape.valid));
    Sig onlyPadding = named("onlyPadding", run.data.readsDram.not().or(shape.data.body.is(0)));
    Sig startsInBody = named("startsInBody", shape.data.left.is(0).andNot(onlyPadding));
    when(free, () -> active.set(run.valid));
    when(
        run.fire(),
        () -> {
          tile.set(shape.data);
          endsTile.set(run.data.endsTile);
          position.set(run.data.bufferAddress);
          source.set(run.data.firstWord);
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
    Sig column = position.resize(laneBits);
    pieceValid.set(delayedStrobe("cut_taus", tile.taus.onlyIf(emit)));
    piece.channel.set(delayed("cut_channel", tile.channel));
    piece.commit.set(delayed("cut_commit", endsRun.and(endsTile)));
    piece.row.set(delayed("cut_row", position.from(laneBits)));
    piece.from.set(delayed("cut_from", column));
    piece.to.set(delayed("cut_to", count.plus(column)));
    piece.rotation.set(
        delayed("cut_rotation", source.resize(pieceBits).minus(position.resize(pieceBits))));
    piece.data.set(pieceData(held("line", beats.fire(), beats.data.data), source, inBody, tile));
  }

  private Sig pieceData(Sig line, Sig source, Sig inBody, RunShape tile) {
    int pieceBits = log2(build.pieceWords());
    Sig word = delayed("cut_source", source);
    Sig part =
        build.lineWords() == build.pieceWords()
            ? line
            : select("linePart", word.from(pieceBits), line.split(piece.data.width()));
    Sig padding =
        named(
            "padding",
            mux(
                delayed("cut_padEdge", tile.padEdge),
                select("edgeWord", word.resize(pieceBits), part.split(16)),
                delayed("cut_padValue", tile.padValue)));
    return mux(delayed("cut_inBody", inBody), part, pack(each(build.pieceWords(), w -> padding)));
  }
}
