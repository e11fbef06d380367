package merit.verif.proof;

import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.inReset;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.mux;

import java.util.Arrays;
import merit.gen.tau.read.TileAllocator;
import merit.hdl.blocks.Counters;
import merit.hdl.core.Sig;
import merit.ref.contract.Layout;

/**
 * A {@link TileAllocator} between any filler and any reader that keep to its protocol. It follows
 * one tile, picked freely, from its last piece until it is freed.
 */
final class AllocatorProof extends Proof {
  private static final int COUNT_BITS = 3;

  private final Sig mayFill = input("mayFill", 1);
  private final Sig mayCommit = input("mayCommit", 1);
  private final Sig mayConsume = input("mayConsume", 1);
  private final Sig mayFree = input("mayFree", 1);
  private final Sig pick = input("pick", 1);

  private final int rows;

  AllocatorProof(int rows) {
    super("AllocatorProof", "No fill lands on a live tile.");
    this.rows = rows;
  }

  @Override
  protected void build() {
    Sig tiles = anyConstant("tiles", bitsFor(Layout.MAX_TILES));
    Sig tileRows = anyConstant("tileRows", bitsFor(rows));
    Sig firstRow = input("any_firstRow", log2(rows));
    Sig base = held("firstRow", inReset(), firstRow);
    Sig share = named("share", tiles.times(tileRows));
    Sig fits =
        named(
            "fits",
            share.resize(share.width() + 1).plus(base).atMost(constant(rows, share.width())));

    TileAllocator allocator = instance("allocator", () -> new TileAllocator(log2(rows)));
    Sig granted = reg("granted", COUNT_BITS, 0);
    Sig written = reg("written", COUNT_BITS, 0);
    Sig consumed = reg("consumed", COUNT_BITS, 0);
    Sig filled = named("filled", mayFill.and(granted.any()));
    Sig commit = named("commit", mayCommit.and(written.any()));
    Sig consume = named("consume", mayConsume.and(allocator.available));
    Sig free = named("free", mayFree.and(consumed.any()));
    Counters.upDown(granted, allocator.grant, filled);
    Counters.upDown(written, filled, commit);
    Counters.upDown(consumed, consume, free);
    allocator.firstRow.set(mux(inReset(), firstRow, base));
    allocator.tiles.set(tiles);
    allocator.tileRows.set(tileRows.resize(log2(rows)));
    allocator.filled.set(filled);
    allocator.commit.set(commit);
    allocator.consume.set(consume);
    allocator.free.set(free);

    // Rows count from the first of the share.
    Sig fillRow = named("fillRow", allocator.fillRow.minus(base));
    Sig readRow = named("readRow", allocator.readRow.minus(base));
    Sig watching = reg("watching", 1, 0);
    Sig picks = named("picks", pick.and(filled).andNot(watching));
    Sig start = held("watchedRow", picks, fillRow);
    Sig live = reg("liveTiles", COUNT_BITS, 0);
    Sig older = reg("olderTiles", COUNT_BITS, 0);
    Counters.upDown(live, filled, free);
    when(
        free.and(watching),
        () -> when(older.any(), () -> older.set(older.minus(1)), () -> watching.set(0)));
    when(
        picks,
        () -> {
          watching.set(1);
          older.set(live.minus(free));
        });

    Sig fillEnd = named("fillEnd", fillRow.resize(share.width()).plus(tileRows));
    Sig watchedEnd = named("watchedEnd", start.resize(share.width()).plus(tileRows));
    Sig apart = fillEnd.atMost(start).or(watchedEnd.atMost(fillRow));
    Sig filling = named("filling", fits.and(granted.any()));
    Sig isNext = named("isNext", fits.and(watching).and(older.is(consumed)));
    claim("no_fill_meets_a_live_tile", filling.and(watching), apart);
    claim("a_fill_stays_in_its_share", filling, fillEnd.atMost(share));
    claim("a_tile_is_read_where_it_was_filled", isNext, readRow.is(start));

    // Every granted tile is in one stage, and the tiles take their slots in turn.
    Sig allocated = probe("allocator.live", COUNT_BITS);
    Sig committed = probe("allocator.committed", COUNT_BITS);
    Sig head = probe("allocator.head_tile", COUNT_BITS);
    Sig tail = probe("allocator.tail_tile", COUNT_BITS);
    Sig watched = held("watchedSlot", picks, tail);
    claim("stages", sum(written, committed, consumed).is(live));
    claim("grants", sum(allocator.grant, granted, live).is(allocated).and(allocated.atMost(tiles)));
    claim("head_to_tail", wrapsTo(sum(head, written, committed), tail, tiles));
    claim("watched_is_live", watching, older.below(live));
    claim("watched_to_tail", watching, wrapsTo(sum(watched, live).minus(older), tail, tiles));
    claim("head_row", isSlot(head, readRow, tiles, tileRows));
    claim("tail_row", isSlot(tail, fillRow, tiles, tileRows));
    claim("watched_row", watching, isSlot(watched, start, tiles, tileRows));
  }

  private static Sig sum(Sig... counts) {
    return Arrays.stream(counts).reduce(constant(0, 2 * COUNT_BITS), Sig::plus);
  }

  private static Sig wrapsTo(Sig sum, Sig slot, Sig tiles) {
    return sum.is(slot).or(sum.is(sum(slot, tiles)));
  }

  private static Sig isSlot(Sig slot, Sig row, Sig tiles, Sig tileRows) {
    return slot.is(0).or(slot.below(tiles)).and(row.is(slot.times(tileRows).resize(row.width())));
  }

  /** Any value, which changes only in reset, as the descriptor does. */
  private static Sig anyConstant(String name, int width) {
    return held(name, inReset(), input("any_" + name, width));
  }
}
