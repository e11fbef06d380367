package merit.gen.dispatch;

import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.lowestSet;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.oneHot;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.gen.link.Step;
import merit.hdl.blocks.WideMultiplier;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;
import merit.ref.contract.ReadFields;
import merit.ref.kernel.Limits;

/**
 * Hands each TAU its next step as soon as it has room for one. On the way it works out where the
 * step's stores begin, with one multiplication for each index that moves a store.
 */
public final class Dispatcher extends Component {
  private static final int TERMS = Limits.STORES * Layout.SLOTS;

  public final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());

  /** Every step has been taken by its TAU. */
  public final Sig finished = output("finished", 1);

  public final Sig stepValid;
  public final Step step;
  public final Sig stepTaken;

  private final BuildConfig build;

  public Dispatcher(BuildConfig build) {
    super("Dispatcher", "Cuts the index space into steps and hands them to the TAUs.");
    this.build = build;
    stepValid = output("stepValid", build.taus());
    step = output("step", new Step(build));
    stepTaken = input("stepTaken", build.taus());
  }

  @Override
  protected void build() {
    DescriptorCopy fields = new DescriptorCopy(descriptor);
    TileWalker walker = instance("walker", () -> new TileWalker(build));
    walker.descriptor.set(descriptor);
    TilePosition at = walker.position.data;
    Sig started = reg("started", 1, 0);
    Sig occupied = reg("occupied", build.taus(), 0);

    Sig begin = named("beginning", walker.position.valid.andNot(started));
    Sig summed = sumStoreOffsets(fields, at, begin);
    Sig send = named("send", started.and(summed).andNot(occupied.bit(at.tau)));
    Sig target = named("target", oneHot(at.tau, build.taus()).onlyIf(send));
    when(begin, () -> started.set(1));
    when(send, () -> started.set(0));
    occupied.set(occupied.andNot(stepTaken).or(target));
    walker.position.ready.set(send);
    finished.set(occupied.is(0).andNot(walker.position.valid));

    stepValid.set(target);
    step.empty.set(at.empty);
    step.firstTile.set(at.firstStep.resize(Layout.LOOP_SLOTS));
    step.lastTile.set(at.lastTile);
    step.release.set(pack(Layout.READS.stream().map(r -> releases(fields, r, at)).toList()));
    for (int slot = 0; slot < Layout.SLOTS; slot++) {
      step.origin.get(slot).set(at.origin.get(slot).resize(step.origin.get(slot).width()));
    }
  }

  private Sig releases(DescriptorCopy fields, ReadFields read, TilePosition at) {
    return fields.get(read.tiles()).any().and(at.lastStep.covers(fields.get(read.releaseLast())));
  }

  /** Starts the sums at {@code begin}, and returns whether they are complete. */
  private Sig sumStoreOffsets(DescriptorCopy fields, TilePosition at, Sig begin) {
    List<Sig> strides =
        Layout.STORES.stream().flatMap(s -> fields.get(s.stride()).stream()).toList();
    WideMultiplier multiplier = instance("multiplier", () -> new WideMultiplier(1));
    Sig pending = reg("pendingTerms", TERMS, 0);
    Sig term = named("term", lowestSet(pending));
    multiplier.start.set(pending.any());
    multiplier.a.set(
        select("origin", term, each(TERMS, t -> at.origin.get(t % Layout.SLOTS))).resize(32));
    multiplier.b.set(select("stride", term, strides).resize(32));
    multiplier.tag.set(term.below(Layout.SLOTS).not());
    pending.set(
        mux(begin, pack(strides.stream().map(Sig::any).toList()), pending.and(pending.minus(1))));

    for (int s = 0; s < Limits.STORES; s++) {
      Sig offset = reg("storeOffset" + s, Layout.OFFSET_BITS);
      Sig constant = fields.get(Layout.STORES.get(s).offset());
      when(
          multiplier.done.and(multiplier.productTag.is(s)),
          () -> offset.set(offset.plus(multiplier.product.resize(Layout.OFFSET_BITS))));
      when(begin, () -> offset.set(constant));
      step.storeOffset.get(s).set(offset);
    }
    return pending.is(0).andNot(multiplier.busy);
  }
}
