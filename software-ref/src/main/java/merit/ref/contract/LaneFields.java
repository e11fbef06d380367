package merit.ref.contract;

/** How the parallel index in one of the parallel slots is spread over lanes and over TAUs. */
public record LaneFields(
    Field lastStep, Field lastTau, Field laneShift, Field laneBits, Field edgeLanes) {
  static LaneFields add(FieldPacker words, int place) {
    String name = "parallel" + place + "_";
    words.newWord();
    return new LaneFields(
        words.add(
            name + "lastStep", Layout.ORIGIN_BITS, "The first TAU's origin in the last step."),
        words.add(name + "lastTau", 5, "TAUs side by side along this index - 1."),
        words.add(name + "laneShift", 3, "The lowest lane bit that steps along this index."),
        words.add(name + "laneBits", 3, "How many lane bits do."),
        words.add(name + "edgeLanes", 32, "Lanes past the extent in the last warp."));
  }
}
