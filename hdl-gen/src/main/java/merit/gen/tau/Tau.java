package merit.gen.tau;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import merit.gen.link.DescriptorWrite;
import merit.gen.link.Piece;
import merit.gen.link.TauLink;
import merit.gen.tau.compute.ComputePipeline;
import merit.gen.tau.read.ReadPipeline;
import merit.gen.tau.write.WritePipeline;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;

/**
 * A Tile Accumulation Unit: two read pipelines, a compute pipeline and a write pipeline. It does
 * not know its own number, so all TAUs are one module.
 */
public final class Tau extends Component {
  public final TauLink link;

  private final BuildConfig build;

  public Tau(BuildConfig build) {
    super("Tau", "Tile Accumulation Unit.");
    this.build = build;
    link = input("link", new TauLink(build, 1));
  }

  @Override
  protected void build() {
    List<ReadPipeline> reads =
        each(Layout.PIPELINES, p -> instance("read" + p, () -> new ReadPipeline(build, p)));
    ComputePipeline compute = instance("compute", () -> new ComputePipeline(build));
    WritePipeline write = instance("write", () -> new WritePipeline(build));
    TauCounters counters = instance("counters", () -> new TauCounters(build));

    // These inputs feed logic, so they get a register of their own at the TAU's edge.
    DescriptorWrite descriptor = reg("arrived_descriptor", new DescriptorWrite());
    Piece piece = reg("arrived_piece", new Piece(build));
    Sig pieceValid = delayedStrobe("arrived_pieceValid", link.pieceValid);
    descriptor.set(link.descriptor);
    piece.set(link.piece);

    for (int p = 0; p < reads.size(); p++) {
      reads.get(p).descriptor.set(descriptor);
      reads.get(p).pieceValid.set(pieceValid);
      reads.get(p).piece.set(piece);
      reads.get(p).port.set(compute.reads.get(p));
    }
    link.tileGrant.set(pack(reads.stream().map(read -> read.tileGrant).toList()));

    compute.descriptor.set(descriptor);
    compute.stepValid.set(link.stepValid);
    compute.step.set(link.step);
    link.stepTaken.set(compute.stepTaken);

    write.descriptor.set(descriptor);
    write.header.set(compute.header);
    write.resultValid.set(compute.resultValid);
    connect(write.result, compute.result);
    link.sendLines(write.lines);
    link.busy.set(delayedStrobe("busy", compute.busy.or(write.busy)));

    counters.clear.set(link.clearCounters);
    counters.use.set(compute.use);
    counters.fill.set(pieceValid);
    counters.line.set(write.lines.fire());
    counters.chosen.set(link.counterTau);
    counters.index.set(link.counterIndex);
    link.counterValue.set(counters.value);
  }
}
