package merit.gen.tau.read;

import static merit.hdl.core.Hdl.check;
import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.inReset;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.mux;

import merit.hdl.blocks.Counters;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.Layout;

/**
 * One channel's circular FIFO of tiles. A tile is granted, filled, committed, consumed and freed,
 * each as a whole and in order, so a fill never meets a reader.
 */
public final class TileAllocator extends Component {
  public final Sig tiles =
      input("tiles", bitsFor(Layout.MAX_TILES), "The tiles that the FIFO holds.");

  public final Sig grant = output("grant", 1, "A pulse for each tile that may be fetched.");

  public final Sig filled = input("filled", 1, "The last piece of a tile has used fillRow.");

  public final Sig commit = input("commit", 1, "That piece is in the banks.");

  public final Sig available = output("available", 1, "The tile at readRow is committed.");

  public final Sig consume = input("consume", 1, "The last reader of a tile has used readRow.");

  public final Sig free = input("free", 1, "That reader has left the banks.");

  public final Sig firstRow;
  public final Sig tileRows;
  public final Sig fillRow;
  public final Sig readRow;

  public TileAllocator(int rowBits) {
    super("TileAllocator" + rowBits, "Circular FIFO of equal tiles in a read pipeline's buffer.");
    firstRow =
        input("firstRow", rowBits, "Where the FIFO begins. It holds from before the reset ends.");
    tileRows = input("tileRows", rowBits, "The bank rows in a tile.");
    fillRow = output("fillRow", rowBits, "The first row of the tile that is being filled.");
    readRow = output("readRow", rowBits, "The first row of the tile that is being read.");
  }

  @Override
  protected void build() {
    Sig live = reg("live", tiles.width(), 0);
    Sig committed = reg("committed", tiles.width(), 0);

    Sig granting = named("granting", live.below(tiles));
    Counters.upDown(live, granting, free);
    Counters.upDown(committed, commit, consume);
    grant.set(delayedStrobe("granted", granting));
    available.set(committed.any());
    fillRow.set(pointer("tail", filled));
    readRow.set(pointer("head", consume));

    check(
        "only_granted_tiles_are_committed",
        committed.atMost(live),
        "more tiles were committed than granted");
    check(
        "only_committed_tiles_are_consumed",
        consume.not().or(available),
        "a tile was consumed before it arrived");
  }

  private Sig pointer(String name, Sig advance) {
    Sig tile = reg(name + "_tile", tiles.width(), 0);
    Sig row = reg(name + "_row", tileRows.width());
    Sig goesOn = named(name + "_goesOn", tile.plus(1).below(tiles));
    when(
        advance,
        () -> {
          tile.set(tile.plus(1).onlyIf(goesOn));
          row.set(mux(goesOn, row.plus(tileRows), firstRow));
        });
    when(inReset(), () -> row.set(firstRow));
    return row;
  }
}
