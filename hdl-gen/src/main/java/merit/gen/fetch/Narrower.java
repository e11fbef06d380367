package merit.gen.fetch;

import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.gen.link.Line;
import merit.gen.link.Widths;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.StoreFields;

/**
 * Clamps results to their store's range, and packs those of an 8-bit tensor into half a bus line.
 * It works at the width of the bus, so no lane pays for it. There is no register.
 */
final class Narrower extends Component {
  final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  final Stream<Line> results;
  final Stream<BusLine> lines;

  private final DescriptorCopy fields = new DescriptorCopy(descriptor);
  private final BuildConfig build;

  Narrower(BuildConfig build) {
    super("Narrower", "Clamps results, and packs 8-bit ones.");
    this.build = build;
    results = input("results", new Stream<>(new Line(build)));
    lines = output("lines", new Stream<>(new BusLine(build)));
  }

  @Override
  protected void build() {
    Line in = results.data;
    Sig narrow = fields.ofStore("narrow", build, in.store, StoreFields::narrow);
    Sig low = fields.ofStore("low", build, in.store, StoreFields::low);
    Sig high = fields.ofStore("high", build, in.store, StoreFields::high);
    List<Sig> clamped =
        named(
            "clamped",
            in.data.stream()
                .map(x -> mux(isLess(x, low), low, mux(isLess(high, x), high, x)))
                .toList());
    Sig bytes = named("bytes", pack(clamped.stream().map(x -> x.resize(Byte.SIZE)).toList()));
    Sig inUpperHalf = in.address.bit(0);

    lines.valid.set(results.valid);
    results.ready.set(lines.ready);
    lines.data.address.set(mux(narrow, in.address.from(1), in.address.resize(Widths.line(build))));
    lines.data.data.set(mux(narrow, concat(bytes, bytes), pack(clamped)));
    lines.data.strobes.set(
        mux(
            narrow,
            concat(in.strobes.onlyIf(inUpperHalf), in.strobes.onlyIf(inUpperHalf.not())),
            pack(in.strobes.split(1).stream().map(unit -> unit.repeat(Short.BYTES)).toList())));
  }

  private static Sig isLess(Sig a, Sig b) {
    return concat(b.msb(), a.resize(a.width() - 1)).below(concat(a.msb(), b.resize(b.width() - 1)));
  }
}
