package merit.ref.contract;

/**
 * How the write pipeline sorts a batch of stored warps. Their rows in its buffer form a table. A
 * warp's row is the sum of an inner count, an outer count and its tap's row.
 */
public record BatchFields(
    Field innerSlots,
    Field outerSlots,
    Field lastTapRow,
    Field innerStep,
    Field outerStep,
    Field lastOuter,
    Field columnMask,
    Field lastTurn,
    Field secondTurn) {
  static BatchFields add(FieldPacker words) {
    int row = Layout.BATCH_BITS;
    return new BatchFields(
        words
            .newWord()
            .add("batch_innerSlots", Layout.MAX_SLOTS, "The inner count ends with these."),
        words.add("batch_outerSlots", Layout.MAX_SLOTS, "A batch ends with these at the latest."),
        words.add("batch_lastTapRow", row, "The highest row of a tap."),
        words.add("batch_innerStep", row, "The rows that the inner count adds for each point."),
        words.add("batch_outerStep", row, "Those that the outer adds when the inner ends."),
        words.add("batch_lastOuter", row, "The outer count of a full batch."),
        words.add("batch_columnMask", row, "The bits of a row that are its column."),
        words.add("batch_lastTurn", row, "The lines of the table that one point fills - 1."),
        words.add("batch_secondTurn", row, "The first of them that is store 1's."));
  }
}
