package merit.gen.bus;

import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Logic.log2;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.Bus;

/** The segment of the processor's addresses that stands for the shared SRAM. */
public final class Aperture extends Bundle {
  public final Sig open = field("open", 1, "A list is running. Otherwise all addresses are DRAM.");
  public final Sig segment =
      field("segment", log2(Bus.SEGMENTS), "Its segment for the shared SRAM.");

  Sig holds(Burst burst) {
    return named("isShared", open.and(burst.segment().is(segment)));
  }
}
