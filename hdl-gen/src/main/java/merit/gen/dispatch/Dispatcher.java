package merit.gen.dispatch;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.lowestSet;
import static merit.hdl.core.Logic.pack;

import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.gen.link.FootprintLink;
import merit.gen.link.Step;
import merit.gen.link.Widths;
import merit.gen.link.WorkLink;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Layout;
import merit.ref.contract.ReadFields;
import merit.ref.contract.Terms;

/**
 * Walks the tiles of a kernel once, ahead of the TAUs. For each it has the MMU fetch what is
 * missing, works out where the stores begin, and queues the step for its TAU.
 */
public final class Dispatcher extends Component {
  public final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  public final Sig finished = output("finished", 1, "Every step has been taken by its TAU.");
  public final Sig stepValid;
  public final Step step;
  public final Sig stepTaken;
  public final Sig tileGrant;
  public final FootprintLink footprint;

  private final DescriptorCopy fields = new DescriptorCopy(descriptor);
  private final BuildConfig build;

  public Dispatcher(BuildConfig build) {
    super(
        "Dispatcher",
        "Cuts the index space into steps for the TAUs, and into footprints for the MMU.");
    this.build = build;
    stepValid = output("stepValid", build.taus(), "A pulse for the TAU that gets the step.");
    step = output("step", new Step(build));
    stepTaken = input("stepTaken", build.taus(), "A pulse: that TAU has room for another step.");
    tileGrant = input("tileGrant", build.taus() * Layout.CHANNELS, WorkLink.TILE_GRANT);
    footprint = output("footprint", new FootprintLink(build));
  }

  @Override
  protected void build() {
    TileWalker walker = instance("walker", () -> new TileWalker(build));
    FetchScheduler scheduler = instance("scheduler", () -> new FetchScheduler(build));
    Locator locator = instance("locator", () -> new Locator(build));
    StepQueue queue = instance("queue", () -> new StepQueue(build));
    TilePosition at = walker.position.data;
    walker.descriptor.set(descriptor);
    scheduler.descriptor.set(descriptor);
    locator.descriptor.set(descriptor);
    queue.descriptor.set(descriptor);

    // Each position has a job for every read that is due, and then one for every store.
    Sig examined = reg("examined", 1, 0);
    Sig jobs = reg("jobs", Layout.CHANNELS + build.get(Feature.STORES), 0);
    Sig begins = named("begins", walker.position.valid.andNot(examined));
    when(locator.done, () -> jobs.set(jobs.and(jobs.minus(1))));
    when(begins, () -> examined.set(1));
    when(
        begins,
        () ->
            jobs.set(
                concat(
                    usedStores(),
                    pack(Layout.READS.stream().map(read -> isDue(read, at)).toList()))));
    when(queue.push.fire(), () -> examined.set(0));
    walker.position.ready.set(queue.push.fire());

    locator.valid.set(jobs.any());
    locator.access.set(lowestSet(jobs).resize(locator.access.width()));
    connect(locator.origin, at.origin);
    locator.empty.set(delayed("empty", at.empty));
    locator.granted.set(scheduler.granted);
    locator.taus.set(scheduler.taus);
    footprint.set(locator.footprint);
    scheduler.wanted.set(locator.wantsRoom);
    scheduler.channel.set(locator.footprint.channel);
    scheduler.leader.set(at.tau);
    scheduler.tileGrant.set(tileGrant);

    queue.push.valid.set(examined.and(jobs.is(0)));
    describe(queue.push.data, at, locator);
    queue.stepTaken.set(stepTaken);
    stepValid.set(queue.stepValid);
    step.set(queue.step);
    finished.set(queue.idle.andNot(walker.position.valid));
  }

  private void describe(Step next, TilePosition at, Locator locator) {
    next.empty.set(at.empty);
    next.firstTile.set(at.firstStep.resize(build.loopSlots()));
    next.lastTile.set(at.lastTile);
    next.release.set(pack(Layout.READS.stream().map(read -> releases(read, at)).toList()));
    connect(next.origin, at.origin.stream().map(o -> o.resize(Widths.index(build))).toList());
    connect(
        next.storeOffset,
        each(
            next.storeOffset.size(),
            s ->
                held(
                    "storeOffset" + s,
                    locator.done.and(locator.access.is(Terms.ofStore(s))),
                    locator.footprint.address.resize(Layout.OFFSET_BITS))));
  }

  private Sig usedStores() {
    return pack(
        each(build.get(Feature.STORES), s -> fields.get(Layout.STORES.get(s).terms()).any()));
  }

  /** A tile that is still in the buffer is skipped, and one that TAUs share is fetched once. */
  private Sig isDue(ReadFields read, TilePosition at) {
    int loops = build.loopSlots();
    return fields
        .get(read.leaders(), build.taus())
        .bit(at.tau)
        .and(at.firstStep.covers(fields.get(read.fetchFirst(), build.slots())))
        .and(at.lastStep.resize(loops).covers(fields.get(read.fetchLast(), loops)));
  }

  private Sig releases(ReadFields read, TilePosition at) {
    return fields
        .get(read.tiles())
        .any()
        .and(at.lastStep.covers(fields.get(read.releaseLast(), build.slots())));
  }
}
