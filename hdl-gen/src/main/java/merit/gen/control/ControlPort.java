package merit.gen.control;

import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.mux;

import merit.hdl.blocks.AxiLite;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.Registers;

/**
 * The AXI4-Lite slave. It serves one write and one read at a time. A read takes a fixed time, which
 * is long enough to fetch a counter from the farthest TAU.
 */
final class ControlPort extends Component {
  private static final int WORD_BITS = Registers.ADDRESS_BITS - 2;

  final AxiLite axi = input("axi", new AxiLite(Registers.ADDRESS_BITS));

  final Sig write =
      output("write", 1, "A pulse for each write of a whole word. Part of one gets an error.");

  final Sig writeWord = output("writeWord", WORD_BITS, "The word that it writes.");
  final Sig writeData = output("writeData", 32, "The value.");
  final Sig writeRefused = input("writeRefused", 1, "Answer it with an error.");
  final Sig readWord = output("readWord", WORD_BITS, "The word that is being read.");
  final Sig readData = input("readData", 32, "Its value, within the time of a read.");

  private final int readCycles;

  ControlPort(int readCycles) {
    super("ControlPort", "The AXI4-Lite slave.");
    this.readCycles = readCycles;
  }

  @Override
  protected void build() {
    serveWrites();
    serveReads();
  }

  private void serveWrites() {
    Sig hasAddress = reg("hasAddress", 1, 0);
    Sig hasData = reg("hasData", 1, 0);
    Sig responding = reg("responding", 1, 0);
    Sig failed = reg("failed", 1, 0);
    Sig takeAddress = named("takeAddress", axi.awvalid.andNot(hasAddress));
    Sig takeData = named("takeData", axi.wvalid.andNot(hasData));
    Sig wholeWord = held("wholeWord", takeData, axi.wstrb.is(-1));
    // Adapters from a wider bus add a write with no strobe for the half that they do not use.
    Sig anyByte = held("anyByte", takeData, axi.wstrb.any());
    Sig performing = named("performing", hasAddress.and(hasData).andNot(responding));

    when(takeAddress, () -> hasAddress.set(1));
    when(takeData, () -> hasData.set(1));
    when(axi.bready, () -> responding.set(0));
    when(
        performing,
        () -> {
          hasAddress.set(0);
          hasData.set(0);
          responding.set(1);
          failed.set(mux(wholeWord, writeRefused, anyByte));
        });
    write.set(performing.and(wholeWord));
    writeWord.set(held("word", takeAddress, axi.awaddr.from(2)));
    writeData.set(held("data", takeData, axi.wdata));
    axi.awready.set(hasAddress.not());
    axi.wready.set(hasData.not());
    axi.bvalid.set(responding);
    axi.bresp.set(constant(AxiLite.SLVERR, 2).onlyIf(failed));
  }

  private void serveReads() {
    Sig cyclesLeft = reg("readCyclesLeft", bitsFor(readCycles), 0);
    Sig answering = reg("answering", 1, 0);
    Sig answer = reg("answer", 32, 0);
    Sig free = named("readIsFree", cyclesLeft.is(0).andNot(answering));
    Sig take = named("takeRead", free.and(axi.arvalid));

    when(cyclesLeft.any(), () -> cyclesLeft.set(cyclesLeft.minus(1)));
    when(take, () -> cyclesLeft.set(readCycles));
    when(axi.rready, () -> answering.set(0));
    when(
        cyclesLeft.is(1),
        () -> {
          answering.set(1);
          answer.set(readData);
        });
    readWord.set(held("askedWord", take, axi.araddr.from(2)));
    axi.arready.set(free);
    axi.rvalid.set(answering);
    axi.rdata.set(answer);
    axi.rresp.set(AxiLite.OKAY);
  }
}
