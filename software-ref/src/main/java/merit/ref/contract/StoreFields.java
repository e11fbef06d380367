package merit.ref.contract;

import java.util.List;

/**
 * One store. Its unit is a byte for an 8-bit tensor and otherwise a half word, of which a 32-bit
 * element has two. A run is a group of neighbouring lanes whose units are neighbours in DRAM.
 */
public record StoreFields(
    Field address,
    Field terms,
    Field narrow,
    Field wide,
    Field lastUnit,
    Field joins,
    Field runMask,
    Field chunkMask,
    Field columnSkip,
    Field rescales,
    Field multiplier,
    Field addend,
    Field low,
    Field high,
    List<Field> runStep) {

  /** The most taps that the write pipeline interleaves at once. */
  public static final int MAX_UNITS = 4;

  static StoreFields add(FieldPacker words, int store) {
    String name = "store" + store + "_";
    int half = Isa.HALF_BITS;
    return new StoreFields(
        words.add(name + "address", 32, "The tensor's byte address."),
        words.add(name + "terms", 4, "The terms that give a step's first unit."),
        words.add(name + "narrow", 1, "The elements have 8 bits."),
        words.add(name + "wide", 1, "They have 32, and each half is a tap of its own."),
        words.add(name + "lastUnit", 2, "Neighbouring columns that leave together - 1."),
        words.add(
            name + "joins", 1, "Their runs, a quarter of the lanes, follow and do not interleave."),
        words.add(name + "runMask", Layout.MAX_LANE_BITS, "Lanes in a run - 1."),
        words.add(name + "chunkMask", Layout.MAX_LANE_BITS, "Lanes that leave in a cycle - 1."),
        words.add(name + "columnSkip", Layout.BATCH_BITS, "Columns from one to the next - 1."),
        words.add(name + "rescales", 1, "Store the result rescaled, by each lane's own shift."),
        words.add(name + "multiplier", 4, "The register that holds its multiplier."),
        words.add(name + "addend", half, "What is added after that."),
        words.newWord().add(name + "low", half, "The least value to store."),
        words.add(name + "high", half, "The greatest."),
        words.add(
            name + "runStep",
            Layout.MAX_LANE_BITS,
            Layout.CHUNK_OFFSET_BITS,
            "Units to the next run, when it sets lane bit n."));
  }
}
