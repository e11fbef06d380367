package merit.ref.contract;

import java.util.List;
import merit.ref.kernel.Limits;

/**
 * One read channel: when a tile is fetched and for which TAUs, and how warps read it from the
 * buffer. {@link Terms} says where its footprint lies.
 */
public record ReadFields(
    Field leaders,
    Field sharers,
    Field fetchFirst,
    Field fetchLast,
    Field releaseLast,
    Field padEdge,
    Field padValue,
    Field terms,
    Field lastDim,
    Field tiles,
    Field tileRows,
    Field hash,
    Field firstRow,
    Field firstByte,
    Field stepStride,
    List<Field> laneStride) {

  static ReadFields add(FieldPacker words, int channel) {
    String name = "read" + channel + "_";
    int buffer = Layout.BUFFER_BITS;
    int slots = Layout.MAX_SLOTS;
    return new ReadFields(
        words.add(name + "leaders", 32, "TAUs for which the tile is fetched."),
        words.add(name + "sharers", 32, "TAUs that receive it, counted from the leader."),
        words.add(name + "fetchFirst", slots, "Fetch when these slots are in their first step..."),
        words.add(name + "fetchLast", Limits.FOR_INDICES, "...and these in their last."),
        words.add(name + "releaseLast", slots, "Free the tile after these slots' last step."),
        words.add(name + "padEdge", 1, "Pad with the nearest element."),
        words.add(name + "padValue", 32, "Otherwise pad with this: four bytes of elements."),
        words.add(name + "terms", 5, "The terms that locate the footprint."),
        words.add(name + "lastDim", 3, "Its dimensions - 1. Dimension 0 is contiguous."),
        words.add(name + "tiles", 3, "Tiles that the circular FIFO holds."),
        words.add(name + "tileRows", 11, "Bank rows in a tile."),
        words.add(name + "hash", 2, "Bits of the XOR hash and of the rotation."),
        words.add(name + "firstRow", 10, "Where this channel's part of the buffer begins."),
        words.add(name + "firstByte", buffer, "Where in a tile its first point reads."),
        words.add(
            name + "stepStride", buffer, "That moves this far with each later step of a block."),
        words.add(
            name + "laneStride",
            Layout.MAX_LANE_BITS,
            buffer,
            "The paper's c for lane bit n, in bytes."));
  }
}
