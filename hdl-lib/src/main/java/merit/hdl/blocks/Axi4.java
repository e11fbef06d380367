package merit.hdl.blocks;

import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;

import java.util.List;
import java.util.Optional;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;

/** The channels of an AXI4 master with one transaction ID. */
public final class Axi4 {
  public static final int ADDRESS_BITS = 32;

  private Axi4() {}

  /** The AR or AW channel. */
  public static final class Address extends Bundle {
    public final Sig valid = field("valid", 1, "A burst is offered.");
    public final Sig ready = reversed("ready", 1, "The burst is accepted.");
    private final Sig id = field("id", 1, "Always 0.");
    public final Sig addr;
    public final Sig len;
    private final Sig size;
    private final Sig burst;
    private final Sig lock;
    private final Sig cache;
    private final Sig prot;
    private final Optional<Sig> qos;

    Address(int addressBits, boolean hasQos) {
      addr = field("addr", addressBits, "The first byte, at the start of a bus line.");
      len = field("len", 8, "Beats - 1.");
      size = field("size", 3, "Always the whole bus.");
      burst = field("burst", 2, "Always INCR.");
      lock = field("lock", 1, "Always 0.");
      cache = field("cache", 4, "Normal, bufferable memory, unless the host sets another.");
      prot = field("prot", 3, "0, unless the host sets another.");
      qos = hasQos ? Optional.of(field("qos", 4, "The same.")) : Optional.empty();
    }

    /** Offers an incrementing burst of whole lines. */
    public void offer(Sig offered, Sig line, Sig lastBeat) {
      offer(offered, line, lastBeat, constant(0b0011, 4), constant(0, 3), constant(0, 4));
    }

    public void offer(
        Sig offered, Sig line, Sig lastBeat, Sig memoryType, Sig protection, Sig quality) {
      int byteBits = addr.width() - line.width();
      valid.set(offered);
      id.set(0);
      addr.set(concat(line, constant(0, byteBits)));
      len.set(lastBeat.resize(8));
      size.set(byteBits);
      burst.set(0b01);
      lock.set(0);
      cache.set(memoryType);
      prot.set(protection);
      qos.ifPresent(port -> port.set(quality));
    }

    /** All but the handshake. */
    public List<Sig> payload() {
      return signals().stream().filter(sig -> !sig.equals(valid) && !sig.equals(ready)).toList();
    }
  }

  /** The AR and R channels. */
  public static final class Read extends Bundle {
    public final Address ar;
    public final Sig rvalid;
    public final Sig rready;
    public final Sig rid;
    public final Sig rresp;
    public final Sig rlast;
    public final Sig rdata;

    public Read(int dataBits) {
      this(dataBits, ADDRESS_BITS, false);
    }

    public Read(int dataBits, int addressBits, boolean hasQos) {
      ar = nested("ar", new Address(addressBits, hasQos));
      rvalid = reversed("rvalid", 1, "A read beat is offered.");
      rready = field("rready", 1, "The read beat is taken.");
      rid = reversed("rid", 1, "Not used.");
      rresp = reversed("rresp", 2, "SLVERR or DECERR stops the run.");
      rlast = reversed("rlast", 1, "The last beat of a read burst.");
      rdata = reversed("rdata", dataBits, "One bus line, little-endian.");
    }
  }

  /** The AW, W and B channels. */
  public static final class Write extends Bundle {
    public final Address aw;
    public final Sig wvalid;
    public final Sig wready;
    public final Sig wlast;
    public final Sig wdata;
    public final Sig wstrb;
    public final Sig bvalid;
    public final Sig bready;
    public final Sig bid;
    public final Sig bresp;

    public Write(int dataBits) {
      this(dataBits, ADDRESS_BITS, false);
    }

    public Write(int dataBits, int addressBits, boolean hasQos) {
      aw = nested("aw", new Address(addressBits, hasQos));
      wvalid = field("wvalid", 1, "A write beat is offered.");
      wready = reversed("wready", 1, "The write beat is taken.");
      wlast = field("wlast", 1, "The last beat of a write burst.");
      wdata = field("wdata", dataBits, "One bus line, little-endian.");
      wstrb = field("wstrb", dataBits / 8, "The bytes to write.");
      bvalid = reversed("bvalid", 1, "A write response is offered.");
      bready = field("bready", 1, "The response is taken.");
      bid = reversed("bid", 1, "Not used.");
      bresp = reversed("bresp", 2, "SLVERR or DECERR stops the run.");
    }
  }
}
