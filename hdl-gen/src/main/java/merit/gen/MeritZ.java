package merit.gen;

import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.resetLow;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;

import java.util.List;
import merit.gen.control.Controller;
import merit.gen.dispatch.Dispatcher;
import merit.gen.fetch.Mmu;
import merit.gen.link.Hub;
import merit.gen.link.TauLink;
import merit.gen.tau.Tau;
import merit.hdl.blocks.Axi4;
import merit.hdl.blocks.AxiLite;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Registers;

/** The processor: controller, dispatcher and MMU at the centre, and a tree of hubs to the TAUs. */
final class MeritZ extends Component {
  private final Sig irq = output("irq", 1);
  private final AxiLite control = input("s_axi", new AxiLite(Registers.ADDRESS_BITS));
  private final Axi4.Read read;
  private final Axi4.Write write;

  private final BuildConfig build;

  MeritZ(BuildConfig build) {
    super("MeritZ", "MERIT-z processor: " + build.flags());
    this.build = build;
    read = output("m_axi", new Axi4.Read(build.axiBits()));
    write = output("m_axi", new Axi4.Write(build.axiBits()));
  }

  @Override
  protected void build() {
    Controller controller = instance("controller", () -> new Controller(build));
    Sig runReset = named("run_resetn", resetLow().and(controller.running));
    Dispatcher dispatcher = instance("dispatcher", () -> new Dispatcher(build), runReset);
    Mmu mmu = instance("mmu", () -> new Mmu(build), runReset);
    TauLink taus = hub(0, build.taus(), runReset);

    controller.axi.set(control);
    irq.set(controller.irq);
    read.set(mmu.read);
    write.set(mmu.write);

    dispatcher.descriptor.set(controller.descriptor);
    taus.stepValid.set(dispatcher.stepValid);
    taus.step.set(dispatcher.step);
    dispatcher.stepTaken.set(taus.stepTaken);

    Sig workDone =
        delayedStrobe("workDone", controller.running.and(dispatcher.finished).andNot(taus.busy));
    mmu.descriptor.set(controller.descriptor);
    mmu.halt.set(controller.halt);
    mmu.flush.set(workDone);
    mmu.tileGrant.set(taus.tileGrant);
    taus.pieceValid.set(mmu.pieceValid);
    taus.piece.set(mmu.piece);
    taus.deliverLines(mmu.lines);

    controller.workDone.set(workDone);
    controller.busIdle.set(mmu.idle);
    controller.readError.set(mmu.readError);
    controller.writeError.set(mmu.writeError);
    controller.readBeat.set(read.rvalid.and(mmu.read.rready));
    controller.writeBeat.set(mmu.write.wvalid.and(write.wready));
    taus.descriptor.set(controller.descriptor);
    taus.clearCounters.set(controller.clearCounters);
    taus.counterTau.set(controller.counterTau);
    taus.counterIndex.set(controller.counterIndex);
    controller.counterValue.set(taus.counterValue);
  }

  /**
   * Adds {@code count} TAUs, numbered from {@code first}, behind one hub, and returns its trunk.
   */
  private TauLink hub(int first, int count, Sig reset) {
    int perBranch = 1 << (log2(Hub.BRANCHES) * (Hub.depth(count) - 1));
    List<Integer> sizes =
        each((count + perBranch - 1) / perBranch, b -> Math.min(perBranch, count - b * perBranch));
    Hub hub =
        instance("hub" + first + "to" + (first + count - 1), () -> new Hub(build, sizes), reset);
    for (int b = 0; b < sizes.size(); b++) {
      int tau = first + b * perBranch;
      TauLink below =
          sizes.get(b) == 1
              ? instance("tau" + tau, () -> new Tau(build), reset).link
              : hub(tau, sizes.get(b), reset);
      below.set(hub.branches.get(b));
    }
    return hub.trunk;
  }
}
