package merit.gen.link;

import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.anyOf;
import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.lowMask;
import static merit.hdl.core.Logic.lowestSet;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.oneHot;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import java.util.function.Function;
import merit.hdl.blocks.Fifo;
import merit.hdl.core.Bundle;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/**
 * One node of the tree between the centre and the TAUs. It adds a register stage in each direction,
 * so no path grows with the number of TAUs.
 */
public final class Hub extends Component {
  public static final int BRANCHES = 4;

  public final WorkLink work;
  public final WorkLink onward;
  public final List<ResultLink> branches;
  public final ResultLink results;

  private final BuildConfig build;

  public Hub(BuildConfig build, int taus, int branchCount) {
    super(
        "Hub" + taus + "_" + branchCount,
        "Tree node: copies steps and tiles toward the TAUs, and merges their results.");
    this.build = build;
    work = input("work", new WorkLink(build, taus));
    onward = output("onward", new WorkLink(build, taus));
    branches = each(branchCount, i -> input("branch" + i, new ResultLink(build)));
    results = output("results", new ResultLink(build));
  }

  /** The most hubs on the way to a TAU. */
  public static int depth(int taus) {
    return taus <= BRANCHES ? 1 : 1 + depth((taus + BRANCHES - 1) / BRANCHES);
  }

  @Override
  protected void build() {
    onward.descriptor.set(registered("descriptor", new DescriptorWrite(), work.descriptor));
    onward.step.set(registered("step", new Step(build), work.step));
    onward.piece.set(registered("piece", new Piece(build), work.piece));
    onward.clearCounters.set(delayed("clearCounters", work.clearCounters));
    onward.counterIndex.set(delayed("counterIndex", work.counterIndex));
    onward.counterTau.set(delayed("counterTau", work.counterTau));
    onward.stepValid.set(delayedStrobe("stepValid", work.stepValid));
    onward.pieceValid.set(delayedStrobe("pieceValid", work.pieceValid));
    work.stepTaken.set(delayedStrobe("stepTaken", onward.stepTaken));
    work.tileGrant.set(delayedStrobe("tileGrant", onward.tileGrant));

    results.counterValue.set(delayed("counterValue", anyOf(ofBranches(b -> b.counterValue))));
    mergeChunks();
    results.busy.set(
        delayedStrobe("busy", anyOf(ofBranches(b -> b.busy)).or(results.chunks.valid)));
  }

  private static Bundle registered(String name, Bundle registers, Bundle value) {
    reg(name, registers).set(value);
    return registers;
  }

  /** Stays with one branch for a whole batch, which keeps neighbouring chunks in one burst. */
  private void mergeChunks() {
    Fifo<Chunk> chunks = Fifo.of("chunks", 2, () -> new Chunk(build));
    Sig turn = reg("turn", bitsFor(branches.size() - 1), 0);
    Sig inBatch = reg("inBatch", 1, 0);
    Sig waiting = named("waiting", pack(ofBranches(b -> b.chunks.valid)));
    Sig offered = named("offered", waiting.bit(turn));
    Sig rivals = named("rivals", waiting.andNot(oneHot(turn, waiting.width())));
    Sig later = named("later", rivals.andNot(lowMask(turn, waiting.width())));
    Sig passes = named("passes", chunks.push.fire());
    Sig staysInBatch =
        named("staysInBatch", mux(passes, chunks.push.data.endsBatch.not(), inBatch));
    inBatch.set(staysInBatch);
    when(
        rivals.any().andNot(staysInBatch).and(passes.or(offered.not())),
        () -> turn.set(mux(later.any(), lowestSet(later), lowestSet(rivals))));
    chunks.push.valid.set(offered);
    chunks.push.data.unpack(select("chunk", turn, ofBranches(b -> pack(b.chunks.data.signals()))));
    for (int i = 0; i < branches.size(); i++) {
      branches.get(i).chunks.ready.set(chunks.push.ready.and(turn.is(i)));
    }
    results.chunks.set(chunks.pop);
  }

  private List<Sig> ofBranches(Function<ResultLink, Sig> signal) {
    return branches.stream().map(signal).toList();
  }
}
