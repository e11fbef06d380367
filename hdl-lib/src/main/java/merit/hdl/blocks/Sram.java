package merit.hdl.blocks;

import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.mux;

import merit.hdl.core.Component;
import merit.hdl.core.Memory;
import merit.hdl.core.Sig;

/**
 * The wrapper that a foundry macro can replace; there is one module per shape. Read data is defined
 * only in the cycle after a read, and no design reads a word in the cycle that writes it.
 */
public final class Sram extends Component {
  /** From this size on, an FPGA is asked for block RAM. */
  public static final int BLOCK_RAM_WORDS = 100;

  public final Sig write;
  public final Sig writeData;
  public final Sig read;
  public final Sig readData;

  /** With one port these two are the same signal, and a cycle either reads or writes. */
  public final Sig writeAddress;

  public final Sig readAddress;

  private final int words;

  public Sram(int words, int width, boolean dualPort) {
    super(
        "Sram" + (dualPort ? "2p_" : "1p_") + words + "x" + width,
        "SRAM wrapper. readData is only used in the cycle after read.");
    this.words = words;
    int addressBits = bitsFor(words - 1);
    write = input("write", 1, "Write writeData at the next clock edge.");
    read = input("read", 1, "Read a word for the next cycle.");
    writeAddress =
        input(
            dualPort ? "writeAddress" : "address",
            addressBits,
            dualPort ? "The word to write." : "The word to read or write.");
    readAddress =
        dualPort
            ? input("readAddress", addressBits, "The word to read; never the one being written.")
            : writeAddress;
    writeData = input("writeData", width, "Its new value.");
    readData = output("readData", width, "The word that the last cycle read; otherwise undefined.");
  }

  @Override
  protected void build() {
    Memory array = new Memory("words", words, writeData.width());
    if (words >= BLOCK_RAM_WORDS) {
      array.preferBlockRam();
    }
    array.write(write, writeAddress, writeData);
    // With one port, a read that excludes a write lets FPGA tools use any block RAM mode.
    Sig reading = readAddress.equals(writeAddress) ? named("reading", read.andNot(write)) : read;
    readData.set(array.readClocked(reading, readAddress));
  }

  /** Drives all inputs. With one port, the caller never reads and writes in one cycle. */
  public void access(Sig reading, Sig from, Sig writing, Sig to, Sig data) {
    read.set(reading);
    write.set(writing);
    writeData.set(data);
    if (readAddress.equals(writeAddress)) {
      writeAddress.set(mux(reading, from, to));
    } else {
      readAddress.set(from);
      writeAddress.set(to);
    }
  }
}
