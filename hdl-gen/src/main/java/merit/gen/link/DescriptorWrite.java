package merit.gen.link;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.Layout;

/** One descriptor word on its way to every unit. With {@code clear}, it goes to all addresses. */
public final class DescriptorWrite extends Bundle {
  public final Sig valid = field("valid", 1);
  public final Sig clear = field("clear", 1);
  public final Sig word = field("word", Layout.WORD_BITS);
  public final Sig data = field("data", 32);
}
