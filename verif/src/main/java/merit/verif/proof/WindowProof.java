package merit.verif.proof;

import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.shifted;

import merit.gen.bus.Aperture;
import merit.gen.bus.BackgroundLink;
import merit.gen.bus.BusSettings;
import merit.gen.bus.MemorySystem;
import merit.gen.control.Controller;
import merit.gen.control.RunEvents;
import merit.gen.list.ListLink;
import merit.hdl.blocks.Axi4;
import merit.hdl.blocks.AxiLite;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Bus;
import merit.ref.contract.Registers;

/**
 * The controller and the memory system, with every input free: any host, any burst from the MMU or
 * from a list, and a bus that may break any rule. So it holds for any descriptor and any list.
 */
final class WindowProof extends Proof {
  private final BuildConfig build;

  WindowProof(BuildConfig build) {
    super("WindowProof", "No burst leaves the window, and a locked window never changes.");
    this.build = build;
  }

  @Override
  protected void build() {
    Controller controller = instance("controller", () -> new Controller(build));
    MemorySystem memory = instance("memory", () -> new MemorySystem(build));
    Axi4.Read read = output("m_axi", MemorySystem.readPort(build));
    Axi4.Write write = output("m_axi", MemorySystem.writePort(build));
    read.set(memory.read);
    write.set(memory.write);
    memory.settings.set(controller.settings);
    controller.offering.set(read.ar.valid.or(write.aw.valid));

    Axi4.Write writer = input("mmu", new Axi4.Write(build.axiBits()));
    memory.mmuWrite.set(writer);
    memory.mmuRead.set(input("mmu", new Axi4.Read(build.axiBits())));
    memory.aperture.set(input("aperture", new Aperture()));
    memory.background.set(input("background", new BackgroundLink(build)));
    controller.axi.set(input("s_axi", new AxiLite(Registers.ADDRESS_BITS)));
    controller.events.set(input("events", new RunEvents()));
    output("list", new ListLink()).set(controller.list);
    leaveFree("free", controller.readBeat, controller.writeBeat, controller.counterValue);

    BusSettings settings = controller.settings;
    staysInside("ar", read.ar, settings);
    staysInside("aw", write.aw, settings);
    Sig locked = probe("controller.bus_1.frozen", 1);
    Sig guarded =
        named("lockable", concat(settings.firstPage, settings.lastPage, settings.attributes));
    claim(
        "the_lock_holds",
        delayedStrobe("wasLocked", locked),
        locked.and(guarded.is(delayed("guardedBefore", guarded))));

    // A burst that is answered from inside counts its beats in the registers that the bus sees.
    claim("reads_go_one_way", read.ar.valid, probe("memory.readGate.refused", 1).not());
    Sig local = probe("memory.writeGate.refused", 1).or(probe("memory.writeGate.sharing", 1));
    claim("writes_go_one_way", write.aw.valid, local.not());

    holds("ar", read.ar);
    holds("aw", write.aw);
    // The hold proof has the rest: the writer keeps a beat that is not taken, and it passes as is.
    Sig stalled = delayedStrobe("w_stalled", write.wvalid.andNot(write.wready));
    claim("w_stays_on_the_bus", stalled.and(writer.wvalid), write.wvalid);
    claim("w_is_taken_by_the_bus", write.wvalid, writer.wready.is(write.wready));
  }

  private void staysInside(String channel, Axi4.Address address, BusSettings settings) {
    int bits = build.addressBits() + 1;
    Sig bytes = shifted(address.len.resize(bits).plus(1), log2(build.lineBytes())).resize(bits);
    Sig end = named(channel + "_end", address.addr.resize(bits).plus(bytes));
    Sig limit = shifted(settings.lastPage.resize(bits - Bus.PAGE_BITS).plus(1), Bus.PAGE_BITS);
    claim(
        channel + "_is_inside",
        address.valid,
        shifted(settings.firstPage, Bus.PAGE_BITS).atMost(address.addr).and(end.atMost(limit)));
  }
}
