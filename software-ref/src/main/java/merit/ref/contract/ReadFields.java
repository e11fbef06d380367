package merit.ref.contract;

import java.util.List;
import java.util.stream.IntStream;
import merit.ref.kernel.Limits;

/**
 * One read channel: where a tile's footprint lies in DRAM, when it is fetched and for which TAUs,
 * and how warps read it from the buffer. The footprint is a box whose dimension 0 is contiguous.
 */
public record ReadFields(
    Field address,
    Field offset,
    Field leaders,
    Field sharers,
    Field fetchFirst,
    Field fetchLast,
    Field releaseLast,
    Field padEdge,
    Field padValue,
    Field bufferStart,
    List<Field> dimOf,
    List<Field> stride,
    List<Dim> dims,
    Field tiles,
    Field tileRows,
    Field hash,
    Field firstWord,
    Field stepStride,
    List<Field> laneStride,
    List<Field> bufferStride) {

  /** One dimension of the box. Dimension 0 ignores its stride and pitch, which are 1. */
  public record Dim(Field origin, Field max, Field stride, Field last, Field pitch) {
    private static Dim add(FieldPacker words, String name) {
      return new Dim(
          words.add(name + "origin", 32, "The box's signed coordinate for the tile at index 0."),
          words.add(name + "max", Layout.OFFSET_BITS, "Coordinates outside 0 to this are padding."),
          words.add(name + "stride", Layout.OFFSET_BITS, "DRAM words per coordinate."),
          words.add(name + "last", Layout.BUFFER_BITS, "The box's length - 1."),
          words.add(name + "pitch", Layout.BUFFER_BITS, "Buffer words per coordinate."));
    }
  }

  static ReadFields add(FieldPacker words, int channel) {
    String name = "read" + channel + "_";
    int buffer = Layout.BUFFER_BITS;
    int slots = Layout.SLOTS;
    return new ReadFields(
        words.add(name + "address", 32, "The tensor's even byte address."),
        words.add(name + "offset", Layout.WORD_ADDRESS_BITS, "Words from there to coordinate 0."),
        words.add(name + "leaders", 32, "TAUs for which the tile is fetched."),
        words.add(name + "sharers", 32, "TAUs that receive it, counted from the leader."),
        words.add(name + "fetchFirst", slots, "Fetch when these slots are in their first step..."),
        words.add(name + "fetchLast", Layout.LOOP_SLOTS, "...and these in their last."),
        words.add(name + "releaseLast", slots, "Free the tile after these slots' last step."),
        words.add(name + "padEdge", 1, "Pad with the nearest element."),
        words.add(name + "padValue", 16, "Otherwise pad with this."),
        words.add(name + "bufferStart", buffer, "Where this channel's part of the buffer begins."),
        words.add(
            name + "dimOf", slots, 3, "Slot n moves: 0 nothing, 1 + d dimension d, 7 the address."),
        words.add(name + "stride", slots, 32, "By this much per index value."),
        IntStream.range(0, Limits.RANK)
            .mapToObj(d -> Dim.add(words, name + "dim" + d + "_"))
            .toList(),
        words.add(name + "tiles", 3, "Tiles that the circular FIFO holds."),
        words.add(name + "tileRows", 11, "Bank rows in a tile."),
        words.add(name + "hash", 2, "Bits of the XOR hash and of the rotation."),
        words.add(
            name + "firstWord", buffer, "The buffer address of the first tile's first point."),
        words.add(
            name + "stepStride", buffer, "It moves this far with each later step of a block."),
        words.add(
            name + "laneStride", Layout.MAX_LANE_BITS, buffer, "The paper's c for lane bit n."),
        words.add(
            name + "bufferStride", slots, buffer, "Buffer words per point or warp of slot n."));
  }
}
