package merit.hdl.core;

import merit.hdl.bridge.Nets;
import merit.hdl.bridge.Scopes;
import spinal.core.Mem;
import spinal.core.UInt;

/** An array of words. Outside an SRAM wrapper it is small, and becomes flip-flops or LUT RAM. */
public final class Memory {
  private final Mem<UInt> array;
  private final int width;

  public Memory(String name, int words, int width) {
    this.array = Nets.memory(name, words, width);
    this.width = width;
  }

  /** Asks FPGA tools for block RAM. Left to itself, Yosys builds a few hundred words from LUTs. */
  public void preferBlockRam() {
    array.addAttribute("ram_style", "block");
  }

  /** The enable and the address must come early, as for {@link Hdl#gated}. */
  public void write(Sig enable, Sig address, Sig data) {
    Scopes.inDomain(
        Component.current().domain(false),
        () -> {
          Nets.write(array, enable.read(), address.read(), data.read());
          return data;
        });
  }

  /** The word, in the same cycle. */
  public Sig read(Sig address) {
    return new Sig(width, Nets.read(array, address.read()));
  }

  /** The word, in the cycle after {@code enable}. */
  public Sig readClocked(Sig enable, Sig address) {
    return Scopes.inDomain(
        Component.current().domain(false),
        () -> new Sig(width, Nets.readClocked(array, enable.read(), address.read())));
  }
}
