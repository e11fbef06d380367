package merit.gen.fetch;

import static merit.hdl.core.Hdl.gated;
import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import merit.gen.link.Widths;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;

/**
 * Packs bytes into whole bus lines. It keeps the latest line until bytes for another arrive, and
 * then knows whether that one continues the burst. A burst stays inside an aligned group of lines.
 */
final class LinePacker extends Component {
  final Sig flush = input("flush", 1, "No more bytes will come.");
  final Sig keeping = output("keeping", 1, "It has part of a line.");
  final Stream<Straddle> bytes;
  final Stream<WriteBeat> beats;
  final Sig line;

  private final BuildConfig build;

  LinePacker(BuildConfig build) {
    super("LinePacker", "Packs bytes into bus lines, and lines into bursts.");
    this.build = build;
    bytes = input("bytes", new Stream<>(new Straddle(build)));
    beats = output("beats", new Stream<>(new WriteBeat(build)));
    line = output("line", Widths.line(build), "The beat's line.");
  }

  @Override
  protected void build() {
    int size = build.lineBytes();
    int burstBits = log2(build.writeBurst());
    Straddle in = bytes.data;
    Sig any = reg("kept_any", 1, 0);
    Sig keptLine = gated(reg("kept_line", line.width()));
    Sig keptStrobes = gated(reg("kept_strobes", size));

    Sig lower = in.strobes.resize(size);
    Sig upper = in.strobes.from(size);
    Sig startsLate = named("startsLate", lower.is(0));
    Sig following = named("following", in.line.plus(1));
    Sig first = named("first", mux(startsLate, following, in.line));
    Sig head = named("head", mux(startsLate, upper, lower));
    Sig hasTail = named("hasTail", upper.any().andNot(startsLate));
    Sig sameGroup = named("sameGroup", first.from(burstBits).is(keptLine.from(burstBits)));
    Sig keptLow = keptLine.resize(burstBits);
    Sig firstLow = first.resize(burstBits);
    Sig merges = named("merges", any.and(bytes.valid).and(sameGroup).and(firstLow.is(keptLow)));
    Sig isNext = sameGroup.and(firstLow.is(keptLow.resize(burstBits + 1).plus(1)));
    Sig joins = named("joins", mux(merges, keptLow.isNot(-1), bytes.valid.and(isNext)));

    // Bytes that open a line and pass its end take two cycles; in the second they merge.
    Sig moves = named("moves", bytes.valid.and(beats.ready));
    Sig spills = named("spills", merges.and(hasTail));
    Sig merged = named("merged", head.or(keptStrobes.onlyIf(merges)));
    bytes.ready.set(beats.ready.and(merges.or(hasTail.not())));
    beats.valid.set(mux(merges, hasTail, any.and(bytes.valid.or(flush))));
    when(beats.fire(), () -> any.set(0));
    when(
        moves,
        () -> {
          any.set(1);
          keptLine.set(mux(spills, following, first));
          keptStrobes.set(mux(spills, upper, merged));
        });
    List<Sig> fresh = in.data.split(Byte.SIZE);
    Sig taken = named("taken", lower.or(upper).onlyIf(moves));
    Sig replaced = named("replaced", head.onlyIf(merges));
    beats.data.last.set(joins.not());
    beats.data.strobes.set(keptStrobes.or(replaced));
    beats.data.data.set(
        pack(
            each(
                size,
                b ->
                    mux(
                        replaced.bit(b),
                        fresh.get(b),
                        gated(held("kept" + b, taken.bit(b), fresh.get(b)))))));
    line.set(keptLine);
    keeping.set(any);
  }
}
