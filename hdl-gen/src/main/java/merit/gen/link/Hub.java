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
import static merit.hdl.core.Logic.pack;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import merit.hdl.blocks.Fifo;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/**
 * One node of the tree between the centre and the TAUs. It adds a register stage in each direction,
 * so no path grows with the number of TAUs.
 */
public final class Hub extends Component {
  public static final int BRANCHES = 4;

  public final TauLink trunk;
  public final List<TauLink> branches;

  private final BuildConfig build;

  /** {@code sizes} gives the number of TAUs behind each branch. */
  public Hub(BuildConfig build, List<Integer> sizes) {
    super(
        "Hub" + sizes.stream().map(String::valueOf).collect(Collectors.joining("_")),
        "Tree node: copies steps and tiles toward the TAUs, and merges their lines.");
    this.build = build;
    trunk = input("trunk", new TauLink(build, sizes.stream().mapToInt(n -> n).sum()));
    branches = each(sizes.size(), i -> output("branch" + i, new TauLink(build, sizes.get(i))));
  }

  /** The hubs on the longest way to a TAU. */
  public static int depth(int taus) {
    return taus <= BRANCHES ? 1 : 1 + depth((taus + BRANCHES - 1) / BRANCHES);
  }

  @Override
  protected void build() {
    copyOutward();
    trunk.stepTaken.set(delayedStrobe("stepTaken", pack(ofBranches(b -> b.stepTaken))));
    trunk.tileGrant.set(delayedStrobe("tileGrant", pack(ofBranches(b -> b.tileGrant))));
    trunk.counterValue.set(delayed("counterValue", anyOf(ofBranches(b -> b.counterValue))));
    mergeLines();
    trunk.busy.set(delayedStrobe("busy", anyOf(ofBranches(b -> b.busy)).or(trunk.lineValid)));
  }

  private void copyOutward() {
    DescriptorWrite descriptor = reg("descriptor", new DescriptorWrite());
    Step step = reg("step", new Step(build));
    Piece piece = reg("piece", new Piece(build));
    descriptor.set(trunk.descriptor);
    step.set(trunk.step);
    piece.set(trunk.piece);
    Sig clearCounters = delayed("clearCounters", trunk.clearCounters);
    Sig counterIndex = delayed("counterIndex", trunk.counterIndex);
    Sig counterTau = delayed("counterTau", trunk.counterTau);
    Sig stepValid = delayedStrobe("stepValid", trunk.stepValid);
    Sig pieceValid = delayedStrobe("pieceValid", trunk.pieceValid);

    int firstTau = 0;
    for (TauLink branch : branches) {
      int taus = branch.stepValid.width();
      branch.descriptor.set(descriptor);
      branch.step.set(step);
      branch.piece.set(piece);
      branch.clearCounters.set(clearCounters);
      branch.counterIndex.set(counterIndex);
      branch.counterTau.set(counterTau.bits(firstTau, taus));
      branch.stepValid.set(stepValid.bits(firstTau, taus));
      branch.pieceValid.set(pieceValid.bits(firstTau, taus));
      firstTau += taus;
    }
  }

  /** Stays with one branch while it has lines, which keeps neighbouring lines in one burst. */
  private void mergeLines() {
    Fifo<Line> lines = Fifo.of("lines", 2, () -> new Line(build));
    Sig turn = reg("turn", bitsFor(branches.size() - 1), 0);
    Sig waiting = named("waiting", pack(ofBranches(b -> b.lineValid)));
    Sig offered = named("offered", waiting.bit(turn));
    Sig later = named("later", waiting.andNot(lowMask(turn, waiting.width())));
    when(
        waiting.any().andNot(offered),
        () -> turn.set(mux(later.any(), lowestSet(later), lowestSet(waiting))));

    lines.push.valid.set(offered);
    lines.push.data.address.set(select("address", turn, ofBranches(b -> b.line.address)));
    lines.push.data.strobes.set(select("strobes", turn, ofBranches(b -> b.line.strobes)));
    lines.push.data.data.set(select("data", turn, ofBranches(b -> b.line.data)));
    for (int i = 0; i < branches.size(); i++) {
      branches.get(i).lineReady.set(lines.push.ready.and(turn.is(i)));
    }
    trunk.sendLines(lines.pop);
  }

  private List<Sig> ofBranches(Function<TauLink, Sig> signal) {
    return branches.stream().map(signal).toList();
  }
}
