package merit.ref.contract;

/** How the index in one slot is cut into tiles. */
public record LoopFields(Field lastTile, Field edgeCount, Field tile, Field lastCount) {
  static LoopFields add(FieldPacker words, int slot) {
    String name = "slot" + slot + "_";
    words.newWord();
    return new LoopFields(
        words.add(name + "lastTile", Layout.ORIGIN_BITS, "The origin of the last tile."),
        words.add(name + "edgeCount", Layout.COUNT_BITS, "Points or warps in the last tile - 1."),
        words.add(
            name + "tile", Layout.COUNT_BITS + 1 + Layout.MAX_LANE_BITS, "Index values in a tile."),
        words.add(name + "lastCount", Layout.COUNT_BITS, "Points or warps in a tile - 1."));
  }
}
