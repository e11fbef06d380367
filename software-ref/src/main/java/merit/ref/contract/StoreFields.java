package merit.ref.contract;

import java.util.List;
import merit.ref.kernel.Limits;

/** One store. A run is a group of neighbouring lanes whose words are neighbours in DRAM. */
public record StoreFields(
    Field address,
    Field offset,
    Field depth,
    Field relu,
    List<Field> stride,
    List<Field> warpStride,
    Field runMask,
    List<Field> runStep) {

  static StoreFields add(FieldPacker words, int store) {
    String name = "store" + store + "_";
    int offset = Layout.OFFSET_BITS;
    return new StoreFields(
        words.add(name + "address", 32, "The tensor's even byte address."),
        words.add(name + "offset", offset, "Words from there to the element at index 0."),
        words.add(name + "depth", 3, "Store only when at least this many loops are last."),
        words.add(name + "relu", 1, "Store 0 for a negative value."),
        words.add(name + "stride", Layout.SLOTS, offset, "Words per index value of slot n."),
        words.add(
            name + "warpStride", Limits.PARALLEL_INDICES, offset, "Words per warp of slot 6 + n."),
        words.add(name + "runMask", Layout.MAX_LANE_BITS, "Lanes in a run - 1."),
        words.add(
            name + "runStep",
            Layout.MAX_LANE_BITS,
            Layout.WORD_ADDRESS_BITS,
            "Words to the next run, when it sets lane bit n."));
  }
}
