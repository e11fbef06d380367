package merit.gen.tau.write;

import static merit.hdl.core.Hdl.check;
import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.each;

import java.util.List;
import merit.gen.link.DescriptorArray;
import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.gen.link.StoreHeader;
import merit.hdl.blocks.Counters;
import merit.hdl.blocks.Fifo;
import merit.hdl.core.Bundle;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;

/**
 * Gives each stored warp its row in the buffer, such that neighbours in memory get neighbouring
 * rows. One half of the buffer fills with a batch while the other is emptied.
 */
final class ResultPlacer extends Component {
  /** Stores between the launch and the end of the lanes. */
  private static final int IN_FLIGHT = 4;

  private static final class Place extends Bundle {
    final Sig closes = field("closes", 1, "It is the last of its batch.");
    final Sig row;

    Place(BuildConfig build) {
      row = field("row", build.batchBits() + 1, "The row of the buffer.");
    }
  }

  final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  final Sig busy = output("busy", 1, "Some batch is closed, and has not left.");
  final Sig resultValid = input("resultValid", 1, "The oldest booked warp's results arrive.");
  final Sig completes = output("completes", 1, "They are the last of their batch.");
  final Sig freed = input("freed", 1, "The older batch has left.");
  final Sig placed =
      output("placed", 1, "The header of two cycles ago has its row and its offset.");
  final Sig offset = output("offset", Layout.OFFSET_BITS, "Its first lane's unit in the tensor.");
  final Stream<StoreHeader> header;
  final Sig lanes;
  final Sig headerRow;
  final Sig resultRow;
  final List<Batch> batches;

  private final DescriptorCopy fields = new DescriptorCopy(descriptor);
  private final BuildConfig build;

  ResultPlacer(BuildConfig build) {
    super("ResultPlacer", "Sorts stored warps into the rows of a batch.");
    this.build = build;
    header = input("header", new Stream<>(new StoreHeader(build)));
    lanes = output("lanes", build.lanes(), "Its lanes inside the index space.");
    headerRow = output("headerRow", build.batchBits() + 1, "Its row.");
    resultRow = output("resultRow", headerRow.width(), "The row of the arriving results.");
    batches = each(2, half -> output("batch" + half, new Batch(build)));
  }

  @Override
  protected void build() {
    int bits = build.batchBits();
    StoreHeader warp = header.data;
    Sig half = reg("half", 1, 0);
    Sig inner = reg("inner", bits, 0);
    Sig outer = reg("outer", bits, 0);
    Sig closed = reg("closed", 2, 0);
    Sig hadSecond = reg("hadSecond", 1, 0);
    Fifo<Place> places = Fifo.of("places", IN_FLIGHT, () -> new Place(build));

    Sig takes = named("takes", header.fire());
    Sig isFull = outer.is(fields.get(Layout.BATCH.lastOuter(), bits));
    Sig closes = named("closes", warp.endsPoint.and(warp.endsInner).and(warp.endsOuter.or(isFull)));
    Sig pointRow = named("pointRow", inner.or(outer));
    Sig hasSecond = named("hasSecond", hadSecond.or(warp.store));
    header.ready.set(closed.msb().not());
    when(takes, () -> hadSecond.set(hasSecond.andNot(closes)));
    when(
        takes.and(warp.endsPoint),
        () -> {
          inner.set(
              inner.plus(fields.get(Layout.BATCH.innerStep(), bits)).onlyIf(warp.endsInner.not()));
          when(
              warp.endsInner,
              () ->
                  outer.set(
                      outer.plus(fields.get(Layout.BATCH.outerStep(), bits)).onlyIf(closes.not())));
          half.set(half.xor(closes));
        });
    Sig closing = named("closing", takes.and(closes));
    Counters.upDown(closed, closing, freed);
    busy.set(closed.any());
    Sig lastRow = named("lastRow", pointRow.plus(fields.get(Layout.BATCH.lastTapRow(), bits)));
    for (int h = 0; h < batches.size(); h++) {
      Sig isThis = named("closing" + h, closing.and(half.is(h)));
      batches.get(h).lastRow.set(held("lastRow" + h, isThis, lastRow));
      batches.get(h).hasSecond.set(held("hasSecond" + h, isThis, hasSecond));
    }

    int taps = build.storeTaps();
    Sig tapOffset =
        DescriptorArray.read(
            "tapOffsets", descriptor, Layout.TAP_OFFSETS, taps, offset.width(), takes, warp.tap);
    Sig tapRow =
        DescriptorArray.read("tapRows", descriptor, Layout.TAP_ROWS, taps, bits, takes, warp.tap);
    Sig found = delayedStrobe("found_valid", takes);
    Sig row =
        named(
            "row",
            concat(delayed("found_half", half), delayed("found_row", pointRow).plus(tapRow)));
    placed.set(delayedStrobe("placed_valid", found));
    offset.set(delayed("placed_offset", delayed("found_offset", warp.offset).plus(tapOffset)));
    lanes.set(delayed("placed_lanes", delayed("found_lanes", warp.lanes)));
    headerRow.set(delayed("placed_row", row));
    places.push.valid.set(found);
    places.push.data.row.set(row);
    places.push.data.closes.set(delayed("found_closes", closes));
    places.pop.ready.set(resultValid);
    resultRow.set(places.pop.data.row);
    completes.set(resultValid.and(places.pop.data.closes));
    check(
        "each_result_has_a_place",
        resultValid.andNot(places.pop.valid).or(found.andNot(places.push.ready)).not(),
        "results came with no row booked");
  }
}
