package merit.ref.contract;

import java.util.List;

/**
 * One store. Its unit is a byte for an 8-bit tensor and otherwise a half word, of which a 32-bit
 * element has two. A run is a group of neighbouring lanes whose units are neighbours in DRAM.
 */
public record StoreFields(
    Field address,
    Field terms,
    Field depth,
    Field narrow,
    Field wide,
    Field lastLane,
    Field runMask,
    Field rescales,
    Field multiplier,
    Field addend,
    Field low,
    Field high,
    Field upperOffset,
    List<Field> runStep) {

  static StoreFields add(FieldPacker words, int store) {
    String name = "store" + store + "_";
    int half = Isa.HALF_BITS;
    return new StoreFields(
        words.add(name + "address", 32, "The tensor's byte address."),
        words.add(name + "terms", 4, "The terms that give a step's first unit."),
        words.add(name + "depth", 3, "Store only when at least this many loops are last."),
        words.add(name + "narrow", 1, "The elements have 8 bits."),
        words.add(name + "wide", 1, "They have 32, and each instruction stores half of the lanes."),
        words.add(name + "lastLane", Layout.MAX_LANE_BITS, "Units in a warp - 1."),
        words.add(name + "runMask", Layout.MAX_LANE_BITS, "Units in a run - 1."),
        words.add(name + "rescales", 1, "Store the result rescaled, by each lane's own shift."),
        words.add(name + "multiplier", 4, "The register that holds its multiplier."),
        words.add(name + "addend", half, "What is added after that."),
        words.newWord().add(name + "low", half, "The least value to store."),
        words.add(name + "high", half, "The greatest."),
        words.add(
            name + "upperOffset", Layout.OFFSET_BITS, "Units from the lower lanes to the upper."),
        words.add(
            name + "runStep",
            Layout.MAX_LANE_BITS,
            Layout.ADDRESS_BITS,
            "Units to the next run, when it sets lane bit n."));
  }
}
