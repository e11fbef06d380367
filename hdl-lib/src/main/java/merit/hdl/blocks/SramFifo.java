package merit.hdl.blocks;

import static merit.hdl.core.Hdl.check;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.pack;

import java.util.function.Supplier;
import merit.hdl.core.Bundle;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;

/**
 * A deep, slow queue in one single-port SRAM. An item is asked for, and is there in the next cycle
 * only; a push waits while one is being read.
 */
public final class SramFifo<B extends Bundle> extends Component {
  public final Stream<B> push;
  public final Sig holdsAny = output("holdsAny", 1, "The queue is not empty.");
  public final Sig pop = input("pop", 1, "Read the oldest item, which must be there.");
  public final B popped;

  private final int depth;

  private SramFifo(String name, int depth, Supplier<B> item) {
    super(name + "SramFifo" + depth, "First-in, first-out queue in an SRAM.");
    this.depth = depth;
    push = input("push", new Stream<>(item.get()));
    popped = output("popped", item.get());
  }

  /** Adds a queue, whose depth is a power of two and whose module is named after the item. */
  public static <B extends Bundle> SramFifo<B> of(String name, int depth, Supplier<B> item) {
    return instance(name, () -> new SramFifo<>(item.get().getClass().getSimpleName(), depth, item));
  }

  @Override
  protected void build() {
    int bits = log2(depth);
    Sram items = instance("items", () -> new Sram(depth, push.data.width(), false));
    Sig head = reg("head", bits, 0);
    Sig tail = reg("tail", bits, 0);
    Sig count = reg("count", bits + 1, 0);

    Sig pushing = named("pushing", push.fire());
    push.ready.set(count.msb().or(pop).not());
    holdsAny.set(count.any());
    items.access(pop, head, pushing, tail, pack(push.data.signals()));
    popped.unpack(items.readData);
    when(pushing, () -> tail.set(tail.plus(1)));
    when(pop, () -> head.set(head.plus(1)));
    Counters.upDown(count, pushing, pop);
    check("only_items_are_popped", pop.not().or(holdsAny), "an empty queue was read");
  }
}
