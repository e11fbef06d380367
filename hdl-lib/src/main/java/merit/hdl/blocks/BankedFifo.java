package merit.hdl.blocks;

import static merit.hdl.core.Hdl.gated;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.mux;
import static merit.hdl.core.Logic.pack;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import merit.hdl.core.Bundle;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;

/**
 * A deep queue that takes and gives an item in every cycle, in two single-port SRAMs for the even
 * and the odd items. An item can leave three cycles after it enters.
 */
public final class BankedFifo<B extends Bundle> extends Component {
  /** Shallower banks would be smaller as registers. */
  public static final int MIN_DEPTH = 64;

  public final Stream<B> push;
  public final Stream<B> pop;

  private final int depth;
  private final Supplier<B> item;

  private BankedFifo(String name, int depth, Supplier<B> item) {
    super(name + "BankedFifo" + depth, "First-in, first-out queue in two SRAMs.");
    this.depth = depth;
    this.item = item;
    push = input("push", new Stream<>(item.get()));
    pop = output("pop", new Stream<>(item.get()));
  }

  /** Adds a queue, whose depth is a power of two and whose module is named after the item. */
  public static <B extends Bundle> BankedFifo<B> of(String name, int depth, Supplier<B> item) {
    return instance(
        name, () -> new BankedFifo<>(item.get().getClass().getSimpleName(), depth, item));
  }

  @Override
  protected void build() {
    int bits = log2(depth);
    Sig head = reg("head", bits, 0);
    Sig tail = reg("tail", bits, 0);
    Sig count = reg("count", bits + 1, 0);
    Sig showing = reg("showing", 1, 0);
    B shown = gated(reg("shown", item.get()));

    // The oldest item is read again in each cycle until it finds the output register free.
    Sig fresh = reg("fresh", 1, 0);
    Sig moves = named("moves", fresh.and(showing.not().or(pop.ready)));
    Sig wanted = named("wanted", mux(moves, head.plus(1), head));
    Sig pushing = named("pushing", push.fire());
    Sig collides = named("collides", pushing.and(tail.bit(0).is(wanted.bit(0))));
    Sig reading = named("reading", mux(moves, count.from(1).any(), count.any()).andNot(collides));
    List<Sig> found = new ArrayList<>();
    for (int b = 0; b < 2; b++) {
      Sram bank = instance("bank" + b, () -> new Sram(depth / 2, push.data.width(), false));
      bank.access(
          reading.and(wanted.bit(0).is(b)),
          wanted.from(1),
          pushing.and(tail.bit(0).is(b)),
          tail.from(1),
          pack(push.data.signals()));
      found.add(bank.readData);
    }

    push.ready.set(count.msb().not());
    when(pushing, () -> tail.set(tail.plus(1)));
    head.set(wanted);
    fresh.set(reading);
    Counters.upDown(count, pushing, moves);
    Sig oldest = select("oldest", head.bit(0), found);
    when(moves, () -> shown.unpack(oldest));
    showing.set(moves.or(showing.andNot(pop.ready)));
    pop.valid.set(showing);
    pop.data.set(shown);
  }
}
