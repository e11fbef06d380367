package merit.hdl.blocks;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;

/** An AXI4-Lite port with 32 data bits. Declared as an input, it is the slave's side. */
public final class AxiLite extends Bundle {
  public static final int OKAY = 0b00;
  public static final int SLVERR = 0b10;

  public final Sig awvalid = field("awvalid", 1, "A write address is offered.");
  public final Sig awready = reversed("awready", 1, "The write address is taken.");
  public final Sig awaddr;
  public final Sig wvalid = field("wvalid", 1, "Write data is offered.");
  public final Sig wready = reversed("wready", 1, "The write data is taken.");
  public final Sig wdata = field("wdata", 32, "The word to write.");
  public final Sig wstrb = field("wstrb", 4, "Only whole words can be written.");
  public final Sig bvalid = reversed("bvalid", 1, "A write response is offered.");
  public final Sig bready = field("bready", 1, "The write response is taken.");
  public final Sig bresp = reversed("bresp", 2, "OKAY, or SLVERR for a write that was refused.");
  public final Sig arvalid = field("arvalid", 1, "A read address is offered.");
  public final Sig arready = reversed("arready", 1, "The read address is taken.");
  public final Sig araddr;
  public final Sig rvalid = reversed("rvalid", 1, "Read data is offered.");
  public final Sig rready = field("rready", 1, "The read data is taken.");
  public final Sig rdata = reversed("rdata", 32, "The word that was read.");
  public final Sig rresp = reversed("rresp", 2, "Always OKAY.");

  public AxiLite(int addressBits) {
    awaddr = field("awaddr", addressBits, "The byte offset of the word to write.");
    araddr = field("araddr", addressBits, "The byte offset of the word to read.");
  }
}
