package merit.verif.draw;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import merit.ref.tensor.ElementType;
import merit.verif.draw.Repertoire.Feature;

/**
 * Draws a kernel whose innermost body is just a sum of 8-bit products, with what a quantized layer
 * has around it: a bias, pooling, a rescale and clamps.
 */
final class DenseSumDrawer {
  /** The bits of a typical sum. */
  private static final int SUM_BITS = 16;

  /** A channel's bias, multiplier and shift. */
  private static final int CHANNEL_CONSTANTS = 3;

  private static final List<String> POOLINGS =
      List.of("max(pool, acc)", "max(acc, pool)", "pool + acc", "pool + (acc >> 2)");

  private final Dice dice;
  private final Repertoire repertoire;
  private final DenseOperands operands;
  private final IndexSpace space;
  private final StringBuilder declarations = new StringBuilder();
  private final StringBuilder nest = new StringBuilder();

  /** Whether a channel's constants are the taps of one read, rather than a tensor each. */
  private final boolean tapped;

  private int reads;
  private int stores;
  private int constants;

  DenseSumDrawer(Dice dice, Repertoire repertoire) {
    this.dice = dice;
    this.repertoire = repertoire;
    operands = DenseOperands.draw(dice, repertoire);
    space = operands.space();
    tapped =
        repertoire.has(Feature.TAPS)
            && repertoire.rank() > 1
            && repertoire.reads() > 2
            && dice.percent(70);
  }

  String source() {
    int pools = operands.pools();
    boolean pooled = pools > 0 && repertoire.liveVariables() > 1 && dice.percent(85);
    line("parallel " + space.declare(0, space.parallel) + " {");
    if (pooled) {
      line("pool = " + dice.oneOf(0, -32768, -(1 << 30)));
    }
    open(0, pools);
    sum();
    if (pooled) {
      line("pool = " + dice.pick(POOLINGS));
    } else {
      store("acc", pools);
    }
    line("}".repeat(pools));
    if (pooled) {
      store("pool", 0);
    }
    if (stores < repertoire.stores() && dice.percent(15)) {
      store("acc", 0);
    }
    return declarations + nest.toString() + "}\n";
  }

  private void sum() {
    List<String> factors =
        new ArrayList<>(List.of(input(operands.data()), input(operands.weights())));
    String product = factors.remove(dice.between(0, 1)) + " * " + factors.get(0);
    boolean biasLast = dice.percent(15);
    String bias = channelConstant(70).orElse(Integer.toString(dice.percent(70) ? 0 : dice.word()));
    line("acc = " + (biasLast ? "0" : bias));
    open(operands.pools(), space.loops);
    line("acc += " + product + " }");
    int outerLoops = space.loops - operands.pools() - 1;
    if (outerLoops > 0 && dice.percent(10)) {
      String index = space.name(space.visible(space.loops) - 2);
      line(dice.pick(List.of("acc += " + index, "acc = acc >> 1", "acc = acc ^ 85")));
    }
    line("}".repeat(outerLoops));
    if (biasLast) {
      line("acc += " + bias);
    }
  }

  private void store(String value, int depth) {
    ElementType type = dice.percent(40) ? ElementType.INT8 : DrawnTensor.drawType(dice, repertoire);
    String name = "O" + stores++;
    DrawnTensor output =
        dice.percent(70)
            ? DrawnTensor.rowMajor(
                name,
                type,
                space,
                IntStream.range(0, space.visible(depth)).toArray(),
                repertoire.rank())
            : DrawnTensor.affordable(
                space,
                () ->
                    new OutputDrawer(dice, repertoire, space).draw(name, type, List.of(depth), 1));
    declarations.append("output " + output.declaration() + "\n");
    StoreDrawer drawer = new StoreDrawer(dice, repertoire, type);
    String stored =
        repertoire.has(Feature.RESCALE) && dice.percent(type.bytes() == 1 ? 75 : 35)
            ? drawer.requantized(
                value,
                channelConstant(70).orElseGet(drawer::multiplier),
                channelConstant(60).orElseGet(() -> drawer.shift(SUM_BITS)))
            : drawer.view(value, SUM_BITS);
    line(output.taps(0).get(0) + " = " + stored);
  }

  /** With that chance, and if the limits leave room, a read along the last parallel index. */
  private Optional<String> channelConstant(int chance) {
    int channel = space.parallel - 1;
    if (constants == CHANNEL_CONSTANTS
        || (!tapped && reads == repertoire.reads())
        || !dice.percent(chance)) {
      return Optional.empty();
    }
    int number = constants++;
    if (!tapped) {
      ElementType type = dice.percent(80) ? ElementType.INT32 : ElementType.INT16;
      return Optional.of(
          input(DrawnTensor.rowMajor("Q" + number, type, space, new int[] {channel}, 1)));
    } else if (number == 0) {
      declarations.append(
          "input Q" + List.of(space.extent(channel), CHANNEL_CONSTANTS) + " int32\n");
    }
    return Optional.of("Q[" + space.name(channel) + ", " + number + "]");
  }

  private String input(DrawnTensor tensor) {
    reads++;
    declarations.append("input " + tensor.declaration() + "\n");
    return tensor.taps(0).get(0);
  }

  private void open(int fromLoop, int toLoop) {
    for (int index = space.visible(fromLoop); index < space.visible(toLoop); index++) {
      line("for " + space.declare(index, index + 1) + " {");
    }
  }

  private void line(String text) {
    nest.append(text).append('\n');
  }
}
