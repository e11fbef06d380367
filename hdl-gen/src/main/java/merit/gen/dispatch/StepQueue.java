package merit.gen.dispatch;

import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.bitsFor;
import static merit.hdl.core.Logic.oneHot;

import merit.gen.link.DescriptorCopy;
import merit.gen.link.DescriptorWrite;
import merit.gen.link.Step;
import merit.hdl.blocks.SramFifo;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;

/**
 * Holds the steps whose tiles have been asked for, so that fetching runs ahead of the TAUs. It
 * hands them out in turn, each as soon as its TAU has room.
 */
final class StepQueue extends Component {
  final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  final Sig idle = output("idle", 1, "Every step so far has been taken by its TAU.");
  final Stream<Step> push;
  final Sig stepValid;
  final Step step;
  final Sig stepTaken;

  private final BuildConfig build;

  StepQueue(BuildConfig build) {
    super("StepQueue", "Queues steps, and hands them to the TAUs in turn.");
    this.build = build;
    push = input("push", new Stream<>(new Step(build)));
    stepValid = output("stepValid", build.taus(), "A pulse for the TAU that gets the step.");
    step = output("step", new Step(build));
    stepTaken = input("stepTaken", build.taus(), "A pulse: that TAU has room for another step.");
  }

  @Override
  protected void build() {
    // No buffer lets its fetches run further ahead than this.
    int depth = build.queuedSteps();
    SramFifo<Step> steps = SramFifo.of("steps", depth, () -> new Step(build));
    Sig turn = reg("turn", bitsFor(build.taus() - 1), 0);
    Sig occupied = reg("occupied", build.taus(), 0);
    Sig lastTau = new DescriptorCopy(descriptor).get(Layout.LAST_TAU, turn.width());

    Sig send = named("send", steps.holdsAny.andNot(occupied.bit(turn)));
    Sig target = named("target", oneHot(turn, build.taus()).onlyIf(send));
    when(send, () -> turn.set(turn.plus(1).onlyIf(turn.is(lastTau).not())));
    occupied.set(occupied.andNot(stepTaken).or(target));
    steps.push.set(push);
    steps.pop.set(send);
    stepValid.set(delayedStrobe("sent", target));
    step.set(steps.popped);
    idle.set(occupied.is(0).andNot(steps.holdsAny));
  }
}
