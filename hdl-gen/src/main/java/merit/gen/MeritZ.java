package merit.gen;

import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Hdl.inReset;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;

import java.util.List;
import merit.gen.bus.LineWrite;
import merit.gen.bus.MemorySystem;
import merit.gen.control.Controller;
import merit.gen.dispatch.Dispatcher;
import merit.gen.fetch.Mmu;
import merit.gen.link.Hub;
import merit.gen.link.ResultLink;
import merit.gen.link.WorkLink;
import merit.gen.list.ListRunner;
import merit.gen.tau.Tau;
import merit.hdl.blocks.Axi4;
import merit.hdl.blocks.AxiLite;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Registers;

/** The processor: controller, dispatcher and MMU at the centre, and a tree of hubs to the TAUs. */
final class MeritZ extends Component {
  private final Sig irq = output("irq", 1, "High from the end of a run until it is acknowledged.");
  private final AxiLite control = input("s_axi", new AxiLite(Registers.ADDRESS_BITS));
  private final Axi4.Read read;
  private final Axi4.Write write;

  private final BuildConfig build;

  private final boolean watched;

  MeritZ(BuildConfig build, boolean watched) {
    super("MeritZ", "MERIT-z processor: " + build.flags());
    this.build = build;
    this.watched = watched;
    read = output("m_axi", MemorySystem.readPort(build));
    write = output("m_axi", MemorySystem.writePort(build));
  }

  @Override
  protected void build() {
    Controller controller = instance("controller", () -> new Controller(build));
    Sig runReset = named("run_reset", inReset().or(controller.running.not()));
    Dispatcher dispatcher = instance("dispatcher", () -> new Dispatcher(build), runReset);
    Mmu mmu = instance("mmu", () -> new Mmu(build), runReset);
    Branch all = branch(0, build.taus(), runReset);
    WorkLink taus = all.work;

    controller.axi.set(control);
    irq.set(controller.irq);
    MemorySystem memory = memory(controller, mmu);

    dispatcher.descriptor.set(controller.descriptor);
    taus.stepValid.set(dispatcher.stepValid);
    taus.step.set(dispatcher.step);
    dispatcher.stepTaken.set(taus.stepTaken);
    dispatcher.tileGrant.set(taus.tileGrant);

    Sig workDone =
        delayedStrobe(
            "workDone", controller.running.and(dispatcher.finished).andNot(all.results.busy));
    mmu.descriptor.set(controller.descriptor);
    mmu.halt.set(controller.halt);
    mmu.flush.set(workDone);
    mmu.footprint.set(dispatcher.footprint);
    taus.pieceValid.set(mmu.pieceValid);
    taus.piece.set(mmu.piece);
    mmu.chunks.set(all.results.chunks);

    controller.events.workDone.set(workDone);
    controller.events.busIdle.set(mmu.idle);
    controller.events.readError.set(mmu.readError.or(memory.backgroundError));
    controller.events.writeError.set(mmu.writeError);
    taus.descriptor.set(controller.descriptor);
    taus.clearCounters.set(controller.clearCounters);
    taus.counterTau.set(controller.counterTau);
    taus.counterIndex.set(controller.counterIndex);
    controller.counterValue.set(all.results.counterValue);
  }

  /** Adds what lies between the MMU and the master port, and the list that shares it. */
  private MemorySystem memory(Controller controller, Mmu mmu) {
    Sig listReset = named("list_reset", inReset().or(controller.aperture.open.not()));
    ListRunner list = instance("list", () -> new ListRunner(build), listReset);
    MemorySystem memory = instance("memory", () -> new MemorySystem(build));
    list.control.set(controller.list);
    list.readData.set(read.rdata);
    memory.background.set(list.reads);
    memory.settings.set(controller.settings);
    memory.aperture.set(controller.aperture);
    memory.mmuRead.set(mmu.read);
    memory.mmuWrite.set(mmu.write);
    read.set(memory.read);
    write.set(memory.write);

    controller.events.backgroundIdle.set(memory.background.idle);
    controller.events.outside.set(memory.outside);
    controller.offering.set(read.ar.valid.or(write.aw.valid));
    controller.readBeat.set(read.rvalid.and(read.rready));
    controller.writeBeat.set(write.wvalid.and(write.wready));
    if (watched) {
      output("watch_running", 1, "A kernel is running.").set(controller.running);
      LineWrite seen = reg("seen", new LineWrite(build));
      seen.set(memory.sharedWrite);
      output("watch", new LineWrite(build)).set(seen);
    } else {
      ignore(memory.sharedWrite.signals().toArray(Sig[]::new));
    }
    return memory;
  }

  private record Branch(WorkLink work, ResultLink results) {}

  /** Adds {@code count} TAUs, numbered from {@code first}, and returns the links to them all. */
  private Branch branch(int first, int count, Sig reset) {
    if (count == 1) {
      Tau tau = instance("tau" + first, () -> new Tau(build), reset);
      return new Branch(tau.work, tau.results);
    }
    int size = 1 << (log2(Hub.BRANCHES) * (Hub.depth(count) - 1));
    List<Branch> below =
        each(
            (count + size - 1) / size,
            b -> branch(first + b * size, Math.min(size, count - b * size), reset));
    Hub hub =
        instance(
            "hub" + first + "to" + (first + count - 1),
            () -> new Hub(build, count, below.size()),
            reset);
    hub.onward.branchInto(below.stream().map(Branch::work).toList());
    for (int b = 0; b < below.size(); b++) {
      hub.branches.get(b).set(below.get(b).results);
    }
    return new Branch(hub.work, hub.results);
  }
}
