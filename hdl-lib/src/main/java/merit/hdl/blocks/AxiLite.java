package merit.hdl.blocks;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;

/** An AXI4-Lite port with 32 data bits. Declared as an input, it is the slave's side. */
public final class AxiLite extends Bundle {
  public static final int OKAY = 0b00;
  public static final int SLVERR = 0b10;

  public final Sig awvalid = field("awvalid", 1);
  public final Sig awready = reversed("awready", 1);
  public final Sig awaddr;
  public final Sig wvalid = field("wvalid", 1);
  public final Sig wready = reversed("wready", 1);
  public final Sig wdata = field("wdata", 32);
  public final Sig wstrb = field("wstrb", 4);
  public final Sig bvalid = reversed("bvalid", 1);
  public final Sig bready = field("bready", 1);
  public final Sig bresp = reversed("bresp", 2);
  public final Sig arvalid = field("arvalid", 1);
  public final Sig arready = reversed("arready", 1);
  public final Sig araddr;
  public final Sig rvalid = reversed("rvalid", 1);
  public final Sig rready = field("rready", 1);
  public final Sig rdata = reversed("rdata", 32);
  public final Sig rresp = reversed("rresp", 2);

  public AxiLite(int addressBits) {
    awaddr = field("awaddr", addressBits);
    araddr = field("araddr", addressBits);
  }
}
