package merit.hdl.blocks;

import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;

import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;

/** The channels of an AXI4 master with 32-bit addresses and one transaction ID. */
public final class Axi4 {
  public static final int ADDRESS_BITS = 32;

  private Axi4() {}

  /** The AR or AW channel. */
  public static final class Address extends Bundle {
    public final Sig valid = field("valid", 1, "A burst is offered.");
    public final Sig ready = reversed("ready", 1, "The burst is accepted.");
    private final Sig id = field("id", 1, "Always 0.");
    private final Sig addr =
        field("addr", ADDRESS_BITS, "The first byte, at the start of a bus line.");
    private final Sig len = field("len", 8, "Beats - 1.");
    private final Sig size = field("size", 3, "Always the whole bus.");
    private final Sig burst = field("burst", 2, "Always INCR.");
    private final Sig lock = field("lock", 1, "Always 0.");
    private final Sig cache = field("cache", 4, "Always normal, bufferable memory.");
    private final Sig prot = field("prot", 3, "Always 0.");

    /** Offers an incrementing burst of whole lines. The payload is zero while there is none. */
    public void offer(Sig offered, Sig line, Sig lastBeat) {
      int byteBits = ADDRESS_BITS - line.width();
      valid.set(offered);
      id.set(0);
      addr.set(concat(line.onlyIf(offered), constant(0, byteBits)));
      len.set(lastBeat.onlyIf(offered).resize(8));
      size.set(byteBits);
      burst.set(0b01);
      lock.set(0);
      cache.set(0b0011); // Normal memory, bufferable.
      prot.set(0);
    }
  }

  /** The AR and R channels. */
  public static final class Read extends Bundle {
    public final Address ar = nested("ar", new Address());
    public final Sig rvalid = reversed("rvalid", 1, "A read beat is offered.");
    public final Sig rready = field("rready", 1, "The read beat is taken.");
    public final Sig rid = reversed("rid", 1, "Not used.");
    public final Sig rresp = reversed("rresp", 2, "SLVERR or DECERR stops the run.");
    public final Sig rlast = reversed("rlast", 1, "The last beat of a read burst.");
    public final Sig rdata;

    public Read(int dataBits) {
      rdata = reversed("rdata", dataBits, "One bus line, little-endian.");
    }
  }

  /** The AW, W and B channels. */
  public static final class Write extends Bundle {
    public final Address aw = nested("aw", new Address());
    public final Sig wvalid = field("wvalid", 1, "A write beat is offered.");
    public final Sig wready = reversed("wready", 1, "The write beat is taken.");
    public final Sig wlast = field("wlast", 1, "The last beat of a write burst.");
    public final Sig wdata;
    public final Sig wstrb;
    public final Sig bvalid;
    public final Sig bready;
    public final Sig bid;
    public final Sig bresp;

    public Write(int dataBits) {
      wdata = field("wdata", dataBits, "One bus line, little-endian.");
      wstrb = field("wstrb", dataBits / 8, "The bytes to write.");
      bvalid = reversed("bvalid", 1, "A write response is offered.");
      bready = field("bready", 1, "Always 1.");
      bid = reversed("bid", 1, "Not used.");
      bresp = reversed("bresp", 2, "SLVERR or DECERR stops the run.");
    }
  }
}
