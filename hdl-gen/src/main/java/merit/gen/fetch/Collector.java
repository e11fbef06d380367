package merit.gen.fetch;

import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.lowMask;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import merit.gen.link.Piece;
import merit.hdl.blocks.Butterfly;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/**
 * Rotates segments through the collector butterfly, and gathers them into pieces. The banks only
 * take whole words, so it keeps each byte until a later one takes its column.
 */
final class Collector extends Component {
  final Segment segment;
  final Sig pieceValid;
  final Piece piece;

  private final int columns;

  Collector(BuildConfig build) {
    super("Collector", "Puts segments in their place in a row of the banks.");
    columns = build.pieceBytes();
    segment = input("segment", new Segment(build));
    pieceValid = output("pieceValid", build.taus(), "The TAUs that get the piece.");
    piece = output("piece", new Piece(build));
  }

  @Override
  protected void build() {
    int columnBits = log2(columns);
    Sig valid = named("valid", segment.taus.any());
    Sig from = segment.position.resize(columnBits);
    Sig to = named("endColumn", segment.count.plus(from));
    Sig completes = named("completes", to.msb().or(segment.endsRun));
    Sig belowEnd = named("belowEnd", lowMask(to.resize(columnBits), columns));
    Sig head = named("head", belowEnd.or(to.msb().repeat(columns)).andNot(lowMask(from, columns)));
    Sig taken = named("taken", head.or(belowEnd.onlyIf(to.msb())).onlyIf(valid));

    List<Sig> rotated =
        Butterfly.rotate("butterfly", segment.data.split(Byte.SIZE), segment.rotation);
    List<Sig> padding = segment.padding.split(Byte.SIZE);
    List<Sig> fresh =
        named(
            "fresh",
            each(
                columns,
                c -> mux(segment.isPadding, padding.get(c % padding.size()), rotated.get(c))));
    List<Sig> kept = each(columns, c -> held("kept" + c, taken.bit(c), fresh.get(c)));

    // Bytes of this run wait in the columns from this one on.
    Sig waiting = reg("waiting", 1, 0);
    Sig waitingFrom = reg("waitingFrom", columnBits);
    Sig first = named("first", mux(waiting, waitingFrom, from));
    when(valid, () -> waiting.set(segment.endsRun.not()));
    when(valid, () -> waitingFrom.set(first.onlyIf(completes.not())));

    pieceValid.set(segment.taus.onlyIf(completes));
    piece.channel.set(segment.channel);
    piece.commit.set(segment.endsRun.and(segment.endsTile));
    piece.part.set(segment.position.from(columnBits));
    piece.from.set(first);
    piece.to.set(mux(to.msb(), constant(columns, columnBits + 1), to));
    piece.data.set(pack(each(columns, c -> mux(head.bit(c), fresh.get(c), kept.get(c)))));
  }
}
