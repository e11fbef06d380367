package merit.gen.dispatch;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.inReset;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.allOf;
import static merit.hdl.core.Logic.anyOf;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import java.util.ArrayList;
import java.util.List;
import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.hdl.blocks.LoopNest;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Layout;
import merit.ref.contract.LoopFields;

/**
 * Walks all tiles of a kernel, one a cycle. The TAUs form a grid over the parallel indices and take
 * neighbouring blocks. The order is: grids of blocks, then accumulation tiles, then TAUs.
 */
public final class TileWalker extends Component {
  public final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());

  /** Valid from reset until the last tile has gone. */
  public final Stream<TilePosition> position;

  private final BuildConfig build;

  public TileWalker(BuildConfig build) {
    super("TileWalker", "Walks every step of every TAU, in order.");
    this.build = build;
    position = output("position", new Stream<>(new TilePosition(build)));
  }

  @Override
  protected void build() {
    DescriptorCopy fields = new DescriptorCopy(descriptor);
    TilePosition at = position.data;
    Sig walking = reg("walking", 1, 1);
    Sig tau = reg("tauNumber", at.tau.width(), 0);
    Sig advance = named("advance", position.fire());
    LoopNest grid =
        new LoopNest(
            "grid",
            each(
                build.get(Feature.PARALLEL_INDICES),
                p -> fields.get(Layout.LANES.get(p).lastTau(), tau.width())),
            inReset(),
            advance);

    List<Sig> first = new ArrayList<>();
    List<Sig> last = new ArrayList<>();
    List<Sig> lastTile = new ArrayList<>();
    List<Sig> past = new ArrayList<>(List.of(constant(0, 1)));
    List<Sig> origins = new ArrayList<>();
    for (int slot = 0; slot < build.slots(); slot++) {
      String name = "slot" + slot;
      int parallel = slot - build.loopSlots();
      LoopFields loop = Layout.LOOPS.get(slot);
      Sig lastOrigin = fields.get(loop.lastTile());
      // With one TAU, a parallel index steps as a loop does.
      boolean inGrid = parallel >= 0 && build.taus() > 1;
      Sig stepOrigin = reg(name + "_stepOrigin", Layout.ORIGIN_BITS, 0);
      // A TAU's origin can pass the extent by up to a whole grid.
      Sig origin = inGrid ? reg(name + "_origin", Layout.ORIGIN_BITS + 2, 0) : stepOrigin;
      Sig tile =
          fields.get(
              loop.tile(),
              Layout.COUNT_BITS + 1 + (parallel < 0 ? log2(build.terms()) : build.laneBits()));
      Sig next = named(name + "_next", origin.plus(tile));
      Sig lastStepOrigin = inGrid ? fields.get(Layout.LANES.get(parallel).lastStep()) : lastOrigin;
      Sig isLast = named(name + "_isLastStep", stepOrigin.is(lastStepOrigin));
      Sig moves =
          named(name + "_moves", slot == 0 ? grid.atLastPoint : grid.atLastPoint.and(allOf(last)));
      Sig nextStep = named(name + "_nextStep", next.onlyIf(isLast.not()));

      when(advance.and(moves), () -> stepOrigin.set(nextStep.resize(Layout.ORIGIN_BITS)));
      if (inGrid) {
        Sig wrapped = mux(moves, nextStep, stepOrigin);
        when(
            advance.and(grid.moves(parallel)),
            () -> origin.set(mux(grid.atEnd.get(parallel), wrapped, next)));
        past.add(lastOrigin.below(origin));
      }
      origins.add(origin.resize(Layout.ORIGIN_BITS));
      first.add(stepOrigin.is(0));
      last.add(isLast);
      lastTile.add(inGrid ? origin.is(lastOrigin) : isLast);
    }

    when(advance, () -> tau.set(tau.plus(1).onlyIf(grid.atLastPoint.not())));
    when(advance.and(grid.atLastPoint).and(allOf(last)), () -> walking.set(0));
    position.valid.set(walking);
    at.tau.set(tau);
    connect(at.origin, origins);
    at.firstStep.set(pack(first));
    at.lastStep.set(pack(last));
    at.lastTile.set(pack(lastTile));
    at.empty.set(anyOf(past));
  }
}
