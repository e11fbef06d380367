package merit.gen.fetch;

import static merit.hdl.core.Hdl.gated;
import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;
import static merit.hdl.core.Logic.shifted;

import java.util.Collections;
import java.util.List;
import merit.gen.link.Chunk;
import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.hdl.blocks.Butterfly;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Layout;
import merit.ref.contract.StoreFields;

/**
 * Clamps results to their store's range, packs those of an 8-bit tensor, and rotates the bytes to
 * their places in a bus line. It works once for all TAUs, so no lane pays for it. It is one stage.
 */
final class Narrower extends Component {
  private static final int WIDE_CHUNK = 16;

  final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  final Stream<Chunk> results;
  final Stream<Straddle> bytes;

  private final DescriptorCopy fields = new DescriptorCopy(descriptor);
  private final BuildConfig build;

  Narrower(BuildConfig build) {
    super("Narrower", "Clamps results, packs 8-bit ones, and aligns them to the bus.");
    this.build = build;
    results = input("results", new Stream<>(new Chunk(build)));
    bytes = output("bytes", new Stream<>(new Straddle(build)));
  }

  @Override
  protected void build() {
    Chunk in = results.data;
    int size = build.lineBytes();
    Sig store = store();
    Sig narrow = fields.ofStore("narrow", build, store, StoreFields::narrow);
    Sig low = fields.ofStore("low", build, store, StoreFields::low);
    Sig high = fields.ofStore("high", build, store, StoreFields::high);
    // Each store has an adder of its own, since the choice between them comes late.
    Sig address = select("address", store, each(build.get(Feature.STORES), this::address));
    Sig place = address.resize(log2(size));

    List<Sig> clamped =
        named(
            "clamped",
            in.data.stream()
                .map(x -> mux(isLess(x, low), low, mux(isLess(high, x), high, x)))
                .toList());
    Sig halves = named("halves", pack(clamped));
    Sig packed = pack(clamped.stream().map(x -> x.resize(Byte.SIZE)).toList());
    Sig units = named("narrowed", mux(narrow, concat(halves.from(packed.width()), packed), halves));
    // A chunk that is shorter than a line needs only as many places, and is repeated.
    List<Sig> chunk = units.split(Byte.SIZE);
    Sig back = named("back", constant(0, place.width()).minus(place).resize(log2(chunk.size())));
    Sig rotated = pack(Butterfly.rotate("butterfly", chunk, back));
    Sig doubled = pack(in.strobes.split(1).stream().map(unit -> unit.repeat(Short.BYTES)).toList());
    Sig strobes =
        named("strobes", mux(narrow, in.strobes, doubled).resize(2 * size).shiftLeft(place));

    Sig valid = reg("aligned_valid", 1, 0);
    Sig takes = accept(valid, store);
    bytes.valid.set(valid);
    bytes.data.line.set(gated(held("aligned_line", takes, address.from(place.width()))));
    bytes.data.strobes.set(gated(held("aligned_strobes", takes, strobes)));
    bytes.data.data.set(
        pack(
            Collections.nCopies(size / chunk.size(), gated(held("aligned_data", takes, rotated)))));
    ignore(in.endsBatch);
  }

  /** Too many clamps hang on a wide chunk's store to wait for it, so it is kept from the last. */
  private Sig store() {
    if (!keepsStore()) {
      return results.data.store;
    }
    Sig store = reg("store", 1, 0);
    when(results.valid, () -> store.set(results.data.store));
    return store;
  }

  /** Returns whether the stage loads. With a kept store, a chunk of the other one waits a cycle. */
  private Sig accept(Sig valid, Sig store) {
    Chunk in = results.data;
    if (!keepsStore()) {
      Sig takes = named("takes", results.fire());
      results.ready.set(valid.not().or(bytes.ready));
      when(results.ready, () -> valid.set(results.valid.and(in.strobes.any())));
      return takes;
    }
    Sig free = named("free", valid.not().or(bytes.ready));
    results.ready.set(free.and(results.valid.and(in.store.xor(store)).not()));
    when(free, () -> valid.set(results.fire().and(in.strobes.any())));
    return named("takes", free.and(results.valid));
  }

  private boolean keepsStore() {
    return build.windowLanes() >= WIDE_CHUNK && build.get(Feature.STORES) > 1;
  }

  private Sig address(int store) {
    StoreFields own = Layout.STORES.get(store);
    Sig base = fields.get(own.address());
    Sig units = results.data.offset;
    return base.plus(
        mux(
            fields.get(own.narrow()),
            units.resizeSigned(base.width()),
            shifted(units, 1).resizeSigned(base.width())));
  }

  private static Sig isLess(Sig a, Sig b) {
    return concat(b.msb(), a.resize(a.width() - 1)).below(concat(a.msb(), b.resize(b.width() - 1)));
  }
}
