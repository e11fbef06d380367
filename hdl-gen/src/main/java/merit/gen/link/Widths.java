package merit.gen.link;

import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.log2;

import merit.hdl.blocks.RegisterFile;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Isa;
import merit.ref.contract.Layout;
import merit.ref.contract.Mapping;

/** Sizes that several units must agree on. */
public final class Widths {
  /** A word in a lane's operand or result, and the unit of a 16-bit store. */
  public static final int HALF = Isa.HALF_BITS;

  /** An element as a lane sees it: any byte or half word, with a sign. */
  public static final int ELEMENT = HALF + 1;

  public static final int CHANNEL = log2(Layout.CHANNELS);

  private Widths() {}

  /** An index value, as far as an ALU can see it. */
  public static int index(BuildConfig build) {
    return Math.min(Layout.ORIGIN_BITS, build.accBits());
  }

  public static int psumRow(BuildConfig build) {
    return bitsFor(build.psumRows() - 1);
  }

  /** The number of a bus line. */
  public static int line(BuildConfig build) {
    return Layout.ADDRESS_BITS - log2(build.lineBytes());
  }

  /** How the build writes a register file of this many words. */
  public static RegisterFile.Style file(BuildConfig build, int words) {
    return new RegisterFile.Style(words, build.mapping() != Mapping.CELLS);
  }
}
