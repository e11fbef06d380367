package merit.gen.fetch;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.anyOf;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.lowestSet;
import static merit.hdl.core.Logic.min;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import java.util.function.Function;
import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.hdl.blocks.WideMultiplier;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Field;
import merit.ref.contract.Layout;
import merit.ref.contract.ReadFields;
import merit.ref.kernel.Limits;

/**
 * Applies a read's MERIT transform to a tile's origin. One multiplier first finds the corner's
 * coordinates, one index a cycle, and then its address, one dimension a cycle.
 */
final class FootprintLocator extends Component {
  final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());

  /** Steady from a cycle before it is valid until the footprint has been taken. */
  final Stream<FetchScheduler.Fetch> fetch;

  final Stream<Footprint> footprint;

  private final DescriptorCopy fields = new DescriptorCopy(descriptor);

  FootprintLocator(BuildConfig build) {
    super("FootprintLocator", "Finds the corner and the address of a tile's footprint.");
    fetch = input("fetch", new Stream<>(new FetchScheduler.Fetch(build)));
    footprint = output("footprint", new Stream<>(new Footprint(build)));
  }

  @Override
  protected void build() {
    Footprint box = footprint.data;
    List<Sig> max = early("max", ofDims("max", 0, ReadFields.Dim::max, Layout.OFFSET_BITS));
    List<Sig> dimStride = ofDims("stride", 1, ReadFields.Dim::stride, Layout.OFFSET_BITS);
    List<Sig> dimOf = each(Layout.SLOTS, s -> ofChannel("dimOf" + s, r -> r.dimOf().get(s), 3));
    List<Sig> stride = each(Layout.SLOTS, s -> ofChannel("stride" + s, r -> r.stride().get(s), 32));
    WideMultiplier multiplier = instance("multiplier", () -> new WideMultiplier(3));

    Sig summingCorner = reg("summingCorner", 1, 0);
    Sig summingAddress = reg("summingAddress", 1, 0);
    Sig pendingSlots = reg("pendingSlots", Layout.SLOTS, 0);
    Sig pendingDims = reg("pendingDims", Limits.RANK, 0);
    List<Sig> corner = each(Limits.RANK, d -> reg("corner" + d, 32));
    Sig address = reg("address", Layout.WORD_ADDRESS_BITS);

    // The choice of term is a stage of its own, ahead of the wide multiplexers.
    Sig slotTerm = delayedStrobe("slotTerm", pendingSlots.any());
    Sig dimTerm = delayedStrobe("dimTerm", pendingDims.any());
    Sig slot = delayed("slot", lowestSet(pendingSlots));
    Sig dim = delayed("dim", lowestSet(pendingDims));
    pendingSlots.set(pendingSlots.and(pendingSlots.minus(1)));
    pendingDims.set(pendingDims.and(pendingDims.minus(1)));

    Sig coordinate = select("coordinate", dim, corner);
    Sig nearest = min(coordinate, select("coordinateMax", dim, max)).onlyIf(coordinate.msb().not());
    Sig pitch =
        select(
            "dimStride",
            dim,
            each(Limits.RANK, d -> d == 0 ? constant(1, 1) : dimStride.get(d - 1)));
    multiplier.start.set(slotTerm.or(dimTerm));
    multiplier.a.set(mux(slotTerm, select("origin", slot, fetch.data.origin), nearest));
    multiplier.b.set(mux(slotTerm, select("slotStride", slot, stride), pitch));
    multiplier.tag.set(mux(slotTerm, select("slotDim", slot, dimOf), constant(Layout.DIRECT, 3)));

    // Tags count the dimensions from 1, and the address comes after them.
    List<Sig> sums = each(Layout.DIRECT, n -> n < Limits.RANK ? corner.get(n) : address);
    Sig target = named("target", multiplier.productTag.minus(1));
    Sig sum = named("sum", select("addend", target, sums).plus(multiplier.product));
    for (int n = 0; n < sums.size(); n++) {
      Sig register = sums.get(n);
      when(multiplier.done.and(target.is(n)), () -> register.set(sum.resize(register.width())));
    }

    List<Sig> origin = ofDims("origin", 0, ReadFields.Dim::origin, 32);
    Sig base = ofChannel("tensorAddress", ReadFields::address, 32).from(1);
    Sig offset = ofChannel("offset", ReadFields::offset, Layout.WORD_ADDRESS_BITS);
    List<Sig> start = early("start", List.of(base, offset));
    when(
        fetch.valid.andNot(summingCorner).andNot(summingAddress),
        () -> {
          summingCorner.set(1);
          pendingSlots.set(pack(dimOf.stream().map(Sig::any).toList()));
          connect(corner, origin);
          address.set(start.get(0).plus(start.get(1)));
        });
    Sig settled =
        named(
            "settled",
            anyOf(
                    List.of(
                        pendingSlots.any(), pendingDims.any(), slotTerm, dimTerm, multiplier.busy))
                .not());
    when(
        summingCorner.and(settled),
        () -> {
          summingCorner.set(0);
          summingAddress.set(1);
          pendingDims.set(pack(max.stream().map(Sig::any).toList()));
        });
    when(footprint.fire(), () -> summingAddress.set(0));
    footprint.valid.set(summingAddress.and(settled));
    fetch.ready.set(footprint.fire());

    int bufferBits = box.bufferStart.width();
    connect(box.corner, corner);
    connect(box.max, max);
    connect(box.stride, dimStride);
    connect(box.last, early("last", ofDims("last", 0, ReadFields.Dim::last, bufferBits)));
    connect(box.pitch, ofDims("pitch", 1, ReadFields.Dim::pitch, bufferBits));
    box.address.set(address);
    box.bufferStart.set(ofChannel("bufferStart", ReadFields::bufferStart, bufferBits));
    box.padEdge.set(ofChannel("padEdge", ReadFields::padEdge, 1));
    box.padValue.set(ofChannel("padValue", ReadFields::padValue, 16));
    box.channel.set(fetch.data.channel);
    box.empty.set(fetch.data.empty);
    box.taus.set(fetch.data.taus);
  }

  /** The channel is known a cycle before the fetch, so fields that feed adders get a register. */
  private static List<Sig> early(String name, List<Sig> fields) {
    return each(fields.size(), i -> delayed("early_" + name + i, fields.get(i)));
  }

  private List<Sig> ofDims(
      String name, int first, Function<ReadFields.Dim, Field> field, int bits) {
    return each(
        Limits.RANK - first,
        i ->
            ofChannel(
                "dim" + (first + i) + "_" + name, r -> field.apply(r.dims().get(first + i)), bits));
  }

  /** A descriptor field of the channel that is being fetched. */
  private Sig ofChannel(String name, Function<ReadFields, Field> field, int bits) {
    return select(
        name, fetch.data.channel, fields.get(Layout.READS.stream().map(field).toList(), bits));
  }
}
