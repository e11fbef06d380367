package merit.verif.proof;

import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.log2;

import java.util.List;
import merit.gen.control.Controller;
import merit.gen.control.RunEvents;
import merit.gen.fetch.Mmu;
import merit.gen.link.Chunk;
import merit.gen.link.DescriptorWrite;
import merit.gen.link.FootprintLink;
import merit.gen.link.Hub;
import merit.gen.list.ListLink;
import merit.hdl.blocks.Axi4;
import merit.hdl.blocks.AxiLite;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Registers;

/**
 * The MMU's side of the memory system, and the control port, with every input free: any descriptor,
 * any data, a halt at any time, and a bus that may break any rule.
 */
final class HoldProof extends Proof {
  private static final String WRITER = "mmu.writer.";

  private final BuildConfig build;

  HoldProof(BuildConfig build) {
    super("HoldProof", "A valid transfer stays valid and unchanged until it is taken.");
    this.build = build;
  }

  @Override
  protected void build() {
    master(instance("mmu", () -> new Mmu(build)));
    slave(instance("controller", () -> new Controller(build)));
  }

  private void master(Mmu mmu) {
    Axi4.Read read = output("m_axi", new Axi4.Read(build.axiBits()));
    Axi4.Write write = output("m_axi", new Axi4.Write(build.axiBits()));
    read.set(mmu.read);
    write.set(mmu.write);
    mmu.descriptor.set(input("descriptor", new DescriptorWrite()));
    mmu.chunks.set(input("chunks", new Stream<>(new Chunk(build))));
    leaveFree("mmu_in", mmu.halt, mmu.flush);
    mmu.footprint.set(input("footprint", new FootprintLink(build)));

    holds("ar", read.ar);
    holds("aw", write.aw);
    holds("w", write.wvalid, write.wready, List.of(write.wdata, write.wstrb, write.wlast));

    // No push lands on the oldest item. Beats that wait in SRAMs leave from a register.
    inStep("bursts", 4);
    if (!build.queuesBeatsInSram()) {
      inStep("beats", 2 * build.writeBurst());
    }
  }

  /** Claims that a queue's pointers agree with its count. */
  private void inStep(String queue, int depth) {
    Sig head = probe(WRITER + queue + ".head", log2(depth));
    Sig tail = probe(WRITER + queue + ".tail", log2(depth));
    Sig count = probe(WRITER + queue + ".count", bitsFor(depth));
    claim(
        queue + "_in_step",
        count.below(depth + 1).and(tail.minus(head).is(count.resize(head.width()))));
  }

  private void slave(Controller controller) {
    AxiLite axi = input("s_axi", new AxiLite(Registers.ADDRESS_BITS));
    controller.axi.set(axi);
    leaveFree(
        "controller_in",
        controller.offering,
        controller.readBeat,
        controller.writeBeat,
        controller.counterValue);
    controller.events.set(input("events", new RunEvents()));
    output("list", new ListLink()).set(controller.list);

    holds("b", axi.bvalid, axi.bready, List.of(axi.bresp));
    holds("r", axi.rvalid, axi.rready, List.of(axi.rdata, axi.rresp));
    int waitBits = bitsFor(2 * Hub.depth(build.taus()) + 4);
    claim(
        "one_read_at_a_time",
        axi.rvalid,
        probe("controller.port_1.readCyclesLeft", waitBits).is(0));
  }
}
