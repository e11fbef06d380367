package merit.gen.list;

import static merit.hdl.core.Logic.log2;

import merit.gen.link.DescriptorWrite;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.Layout;
import merit.ref.contract.ListFormat;

/** Between the controller and the unit that performs a list. */
public final class ListLink extends Bundle {
  public final Sig load = field("load", 1, "A list is about to start.");
  public final Sig address = field("address", Layout.ADDRESS_BITS, "Its address.");
  public final Sig base =
      field("base", Layout.ADDRESS_BITS - log2(ListFormat.ALIGNMENT), "The BASE register, in KB.");
  public final Sig proceed = field("proceed", 1, "No kernel is running.");
  public final Sig halt = field("halt", 1, "Start nothing new.");
  public final Sig run = reversed("run", 1, "A pulse: run the descriptor.");
  public final Sig ended = reversed("ended", 1, "A pulse: the list is done.");
  public final Sig bad = reversed("bad", 1, "A pulse: an entry has no known operation.");
  public final DescriptorWrite descriptor = nestedReversed("descriptor_", new DescriptorWrite());
}
