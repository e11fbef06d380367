package merit.hdl.blocks;

import static merit.hdl.core.Hdl.check;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.pack;

import java.util.function.Supplier;
import merit.hdl.core.Bundle;
import merit.hdl.core.Component;
import merit.hdl.core.Memory;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;

/**
 * A queue whose depth is a power of two. An item can leave in the cycle after it enters. No path
 * leads from one side to the other without a register, so depth 2 is also a pipeline stage.
 */
public final class Fifo<B extends Bundle> extends Component {
  public final Stream<B> push;
  public final Stream<B> pop;

  private final int depth;

  private Fifo(String name, int depth, Supplier<B> item) {
    super(name + "Fifo" + depth, "First-in, first-out queue.");
    this.depth = depth;
    push = input("push", new Stream<>(item.get()));
    pop = output("pop", new Stream<>(item.get()));
  }

  /** Adds a queue, whose module is named after the item's class. */
  public static <B extends Bundle> Fifo<B> of(String name, int depth, Supplier<B> item) {
    return instance(name, () -> new Fifo<>(item.get().getClass().getSimpleName(), depth, item));
  }

  @Override
  protected void build() {
    int bits = log2(depth);
    Memory items = new Memory("items", depth, push.data.width());
    Sig head = reg("head", bits, 0);
    Sig tail = reg("tail", bits, 0);
    Sig count = reg("count", bits + 1, 0);

    Sig pushing = named("pushing", push.fire());
    Sig popping = named("popping", pop.fire());
    push.ready.set(count.msb().not());
    pop.valid.set(count.any());
    // The free place takes whatever is offered, so that a late valid never reaches the array.
    items.write(push.ready, tail, pack(push.data.signals()));
    pop.data.unpack(named("oldest", items.read(head)));

    when(pushing, () -> tail.set(tail.plus(1)));
    when(popping, () -> head.set(head.plus(1)));
    Counters.upDown(count, pushing, popping);
    check(
        "count_is_within_depth",
        count.atMost(constant(depth, bits + 1)),
        "the queue holds more items than it has places");
  }
}
