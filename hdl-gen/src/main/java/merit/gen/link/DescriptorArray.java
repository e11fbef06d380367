package merit.gen.link;

import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.log2;

import merit.hdl.blocks.Sram;
import merit.hdl.core.Sig;

/** Words of the descriptor in an SRAM. The host only writes them between runs. */
public final class DescriptorArray {
  private DescriptorArray() {}

  /** Adds the SRAM, and returns the row that the cycle before read. */
  public static Sig read(
      String name, int rows, Sig read, Sig row, Sig write, Sig writeRow, Sig data) {
    Sram sram = instance(name, () -> new Sram(rows, data.width(), false));
    Sig writing = named(name + "_writing", write);
    int bits = bitsFor(rows - 1);
    sram.access(read.andNot(writing), row.resize(bits), writing, writeRow.resize(bits), data);
    return sram.readData;
  }

  /** For an array whose rows are the words from {@code first} on. */
  public static Sig read(
      String name, DescriptorWrite host, int first, int rows, int width, Sig read, Sig row) {
    int span = 1 << bitsFor(rows - 1);
    Sig inside = span == rows ? constant(1, 1) : host.word.resize(log2(span)).below(rows);
    return read(
        name,
        rows,
        read,
        row,
        host.hits(first, span).and(inside),
        host.word,
        host.data.resize(width));
  }
}
