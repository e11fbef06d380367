package merit.gen.bus;

import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import java.util.ArrayList;
import java.util.List;
import merit.hdl.blocks.Sram;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.ListFormat;

/**
 * The shared SRAM: a wrapper for each byte of a bus line, with the ports that the banks have. A
 * write goes first, so with one port a read waits for it.
 */
final class SharedSram extends Component {
  final Sig read = input("read", 1, "Read a line, if no write is in the way.");
  final Sig hasData = output("hasData", 1, "The last cycle's read was made.");
  final Sig readLine;
  final Sig data;
  final LineWrite write;

  private final BuildConfig build;

  SharedSram(BuildConfig build) {
    super("SharedSram", "The SRAM that keeps tensors between kernels.");
    this.build = build;
    readLine = input("readLine", lineBits(build), "The line to read.");
    data = output("data", build.axiBits(), "Its bytes, a cycle later.");
    write = input("write", new LineWrite(build));
  }

  static int lineBits(BuildConfig build) {
    return ListFormat.copyLine(build).width();
  }

  @Override
  protected void build() {
    boolean dual = build.sram() == BuildConfig.Sram.DUAL;
    Sig blocked = dual ? write.valid.and(write.line.is(readLine)) : write.valid;
    Sig reading = named("reading", read.andNot(blocked));
    Sig from = dual ? readLine : named("line", mux(write.valid, write.line, readLine));
    List<Sig> bytes = new ArrayList<>();
    for (int n = 0; n < build.lineBytes(); n++) {
      Sram column = instance("byte" + n, () -> new Sram(build.sharedLines(), Byte.SIZE, dual));
      column.read.set(reading);
      column.readAddress.set(from);
      column.write.set(write.valid.and(write.strobes.bit(n)));
      column.writeData.set(write.data.bits(Byte.SIZE * n, Byte.SIZE));
      if (dual) {
        column.writeAddress.set(write.line);
      }
      bytes.add(column.readData);
    }
    data.set(pack(bytes));
    hasData.set(delayedStrobe("didRead", reading));
  }
}
