package merit.gen.tau;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import merit.gen.link.DescriptorWrite;
import merit.gen.link.Piece;
import merit.gen.link.ResultLink;
import merit.gen.link.WorkLink;
import merit.gen.tau.compute.ComputePipeline;
import merit.gen.tau.compute.CycleUse;
import merit.gen.tau.read.ReadPipeline;
import merit.gen.tau.write.WritePipeline;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Layout;

/**
 * A Tile Accumulation Unit: two read pipelines, a compute pipeline and a write pipeline. It does
 * not know its own number, so all TAUs are one module.
 */
public final class Tau extends Component {
  public final WorkLink work;
  public final ResultLink results;

  private final BuildConfig build;

  public Tau(BuildConfig build) {
    super("Tau", "Tile Accumulation Unit.");
    this.build = build;
    work = input("work", new WorkLink(build, 1));
    results = output("results", new ResultLink(build));
  }

  @Override
  protected void build() {
    List<ReadPipeline> reads =
        each(Layout.PIPELINES, p -> instance("read" + p, () -> new ReadPipeline(build, p)));
    ComputePipeline compute = instance("compute", () -> new ComputePipeline(build));
    WritePipeline write = instance("write", () -> new WritePipeline(build));

    // These inputs feed logic, so they get a register of their own at the TAU's edge.
    DescriptorWrite descriptor = reg("arrived_descriptor", new DescriptorWrite());
    Piece piece = reg("arrived_piece", new Piece(build));
    Sig pieceValid = delayedStrobe("arrived_pieceValid", work.pieceValid);
    descriptor.set(work.descriptor);
    piece.set(work.piece);

    for (int p = 0; p < reads.size(); p++) {
      reads.get(p).descriptor.set(descriptor);
      reads.get(p).pieceValid.set(pieceValid);
      reads.get(p).piece.set(piece);
      reads.get(p).port.set(compute.reads.get(p));
    }
    work.tileGrant.set(pack(reads.stream().map(read -> read.tileGrant).toList()));

    compute.descriptor.set(descriptor);
    compute.stepValid.set(work.stepValid);
    compute.step.set(work.step);
    work.stepTaken.set(compute.stepTaken);

    write.descriptor.set(descriptor);
    write.header.set(compute.header);
    write.resultValid.set(compute.resultValid);
    connect(write.result, compute.result);
    results.chunks.set(write.chunks);
    results.busy.set(delayedStrobe("busy", compute.busy.or(write.busy)));

    count(compute.use, pieceValid, write.chunks.fire().and(write.chunks.data.strobes.any()));
  }

  private void count(CycleUse use, Sig fill, Sig line) {
    if (!build.has(Feature.COUNTERS)) {
      results.counterValue.set(0);
      ignore(pack(use.signals()), work.clearCounters, work.counterTau, work.counterIndex);
      return;
    }
    TauCounters counters = instance("counters", () -> new TauCounters(build));
    counters.clear.set(work.clearCounters);
    counters.use.set(use);
    counters.fill.set(fill);
    counters.line.set(line);
    counters.chosen.set(work.counterTau);
    counters.index.set(work.counterIndex);
    results.counterValue.set(counters.value);
  }
}
