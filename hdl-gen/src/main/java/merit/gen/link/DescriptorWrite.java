package merit.gen.link;

import static merit.hdl.core.Logic.log2;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.Layout;

/** One descriptor word on its way to every unit. */
public final class DescriptorWrite extends Bundle {
  public final Sig valid = field("valid", 1, "The host writes a descriptor word.");
  public final Sig clear = field("clear", 1, "The data is zero, and goes to every register.");
  public final Sig word = field("word", Layout.WORD_BITS, "The word's number.");
  public final Sig data = field("data", Integer.SIZE, "Its value.");

  /** Whether it goes to the array of at most {@code words}, a power of two, from {@code first}. */
  public Sig hits(int first, int words) {
    return valid.andNot(clear).and(word.from(log2(words)).is(first / words));
  }
}
