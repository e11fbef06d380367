package merit.gen.bus;

import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Logic.mux;

import merit.hdl.blocks.Axi4;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;

/**
 * Everything between the MMU and the master port. To the MMU it is one AXI4 slave. It answers every
 * burst that it takes, so it is empty when a run ends, however it ended.
 */
public final class MemorySystem extends Component {
  public final Aperture aperture = input("aperture", new Aperture());
  public final Sig backgroundError =
      output("backgroundError", 1, "A pulse: a read for the list failed.");
  public final Sig outside = output("outside", 1, "A burst was outside the window.");
  public final BusSettings settings;
  public final BackgroundLink background;
  public final Axi4.Read mmuRead;
  public final Axi4.Write mmuWrite;
  public final LineWrite sharedWrite;
  public final Axi4.Read read;
  public final Axi4.Write write;

  private final BuildConfig build;

  public MemorySystem(BuildConfig build) {
    super("MemorySystem", "The shared SRAM, the address window and the master port.");
    this.build = build;
    settings = input("settings", new BusSettings(build));
    background = input("background", new BackgroundLink(build));
    mmuRead = input("mmu", new Axi4.Read(build.axiBits()));
    mmuWrite = input("mmu", new Axi4.Write(build.axiBits()));
    sharedWrite = output("sharedWrite", new LineWrite(build));
    read = output("m_axi", readPort(build));
    write = output("m_axi", writePort(build));
  }

  /** The read half of the master port, as the build has it. */
  public static Axi4.Read readPort(BuildConfig build) {
    return new Axi4.Read(build.axiBits(), build.addressBits(), build.has(Feature.QOS));
  }

  public static Axi4.Write writePort(BuildConfig build) {
    return new Axi4.Write(build.axiBits(), build.addressBits(), build.has(Feature.QOS));
  }

  @Override
  protected void build() {
    ReadArbiter arbiter = instance("arbiter", () -> new ReadArbiter(build));
    ReadGate readGate = instance("readGate", () -> new ReadGate(build));
    WriteGate writeGate = instance("writeGate", () -> new WriteGate(build));

    writeGate.settings.set(settings);
    writeGate.aperture.set(aperture);
    writeGate.writer.set(mmuWrite);
    write.set(writeGate.axi);

    LineWrite result = writeGate.shared;
    sharedWrite.valid.set(result.valid.or(arbiter.background.copyMoves));
    sharedWrite.line.set(mux(result.valid, result.line, background.copyLine));
    sharedWrite.strobes.set(result.strobes.or(result.valid.not().repeat(build.lineBytes())));
    sharedWrite.data.set(mux(result.valid, result.data, read.rdata));
    if (build.sharedKb() > 0) {
      ReadRouter router = instance("router", () -> new ReadRouter(build));
      router.aperture.set(aperture);
      router.write.set(sharedWrite);
      serve(router.kernel);
      arbiter.kernel.set(router.dram);
    } else {
      serve(arbiter.kernel);
    }

    arbiter.background.set(background);
    arbiter.inFlight.set(readGate.inFlight);
    arbiter.sramBusy.set(result.valid);
    arbiter.writesWait.set(delayedStrobe("writesWait", write.wvalid.andNot(write.wready)));
    readGate.settings.set(settings);
    readGate.reads.set(arbiter.dram);
    read.set(readGate.axi);

    backgroundError.set(arbiter.error);
    outside.set(readGate.outside.or(writeGate.outside));
  }

  private void serve(ReadChannel channel) {
    channel.burst.valid.set(mmuRead.ar.valid);
    channel.burst.data.take(mmuRead.ar, "read");
    mmuRead.ar.ready.set(channel.burst.ready);
    mmuRead.rvalid.set(channel.beatValid);
    mmuRead.rlast.set(channel.last);
    mmuRead.rresp.set(channel.failed.repeat(2));
    mmuRead.rdata.set(channel.data);
    mmuRead.rid.set(0);
    channel.beatReady.set(mmuRead.rready);
  }
}
