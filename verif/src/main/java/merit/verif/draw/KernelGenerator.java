package merit.verif.draw;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Limits;
import merit.ref.lang.KernelParser;
import merit.ref.lang.KernelPrinter;
import merit.verif.draw.NestDrawer.Slot;

/**
 * Seeded random kernels over the whole language. Each passes the parser's checks by construction; a
 * few pass the limit on instructions. Most have at most 20,000 operations.
 */
public final class KernelGenerator {
  private final Dice dice;
  private final IndexSpace space;
  private final StringBuilder declarations = new StringBuilder();

  private KernelGenerator(long seed) {
    dice = new Dice(seed);
    space = new IndexSpace(dice);
  }

  /** The kernel of a seed. Its positions refer to the text that {@link KernelPrinter} gives. */
  public static Kernel generate(long seed) {
    String file = "random-" + seed + ".merit";
    Kernel drawn = KernelParser.parse(file, new KernelGenerator(seed).source());
    return KernelParser.parse(file, KernelPrinter.print(drawn));
  }

  private String source() {
    // An index space with a very long index gets a short program, to keep its simulation short.
    boolean brief = space.points() > 25_000;
    int assignments = brief ? dice.between(0, 2) : dice.oneOf(0, 1, 2, 2, 2, 3, 3, 4, 5, 6, 9);
    if (space.loops > 0 && dice.percent(90)) {
      assignments = Math.max(2, assignments);
    }
    List<Slot> slots = drawSlots(assignments);
    drawReads(slots);
    List<String> tables = drawTables();
    int operators = dice.between(0, brief ? 2 : Math.max(2, 15 - 3 * assignments / 2));
    String nest = new NestDrawer(dice, space, tables).draw(slots, operators);
    return declarations + nest;
  }

  /** The statements in source order. The last is a store. */
  private List<Slot> drawSlots(int assignments) {
    int body = space.loops;
    int last = dice.percent(65) ? 2 * body : dice.between(body, 2 * body);
    List<Slot> slots = new ArrayList<>();
    for (int n = 0; n < assignments; n++) {
      int function = dice.oneOf(0, body, dice.between(0, last), dice.between(0, last));
      if (n < 2 && dice.percent(95)) {
        function = n == 0 ? body : 0;
      }
      slots.add(new Slot(function, "", new ArrayList<>()));
    }
    List<Integer> functions =
        dice.percent(35) ? List.of(dice.between(0, last), last) : List.of(last);
    List<String> stores = drawStores(functions.stream().map(this::depthOf).toList());
    for (int store = 0; store < stores.size(); store++) {
      slots.add(new Slot(functions.get(store), stores.get(store), new ArrayList<>()));
    }
    slots.sort(Comparator.comparingInt(Slot::function));
    return slots;
  }

  private List<String> drawStores(List<Integer> depths) {
    OutputDrawer drawer = new OutputDrawer(dice, space);
    // Two stores along an index of the greatest extent do not fit one axis of one tensor.
    boolean shared = space.points() < Limits.EXTENT && dice.percent(40);
    List<String> stores = new ArrayList<>();
    for (List<Integer> group : shared ? List.of(depths) : depths.stream().map(List::of).toList()) {
      stores.addAll(declare("output", () -> drawer.draw("O" + stores.size(), group)));
    }
    return stores;
  }

  private void drawReads(List<Slot> slots) {
    Slot deepest =
        Collections.max(slots, Comparator.comparingInt(slot -> depthOf(slot.function())));
    InputDrawer drawer = new InputDrawer(dice, space);
    int left = dice.percent(2) ? 0 : dice.oneOf(1, 2, 2, 2, 3, 3, Limits.READS, Limits.READS);
    for (int tensor = 0; left > 0; tensor++) {
      List<Slot> users =
          Stream.generate(() -> dice.percent(60) ? deepest : dice.pick(slots))
              .limit(dice.percent(80) ? 1 : dice.between(1, left))
              .toList();
      List<Integer> depths = users.stream().map(slot -> depthOf(slot.function())).toList();
      String name = "I" + tensor;
      List<String> reads = declare("input", () -> drawer.draw(name, depths));
      for (int read = 0; read < reads.size(); read++) {
        users.get(read).reads().add(reads.get(read));
      }
      left -= reads.size();
    }
  }

  /** Draws a tensor until it is small enough, declares it, and returns its accesses. */
  private List<String> declare(String keyword, Supplier<DrawnTensor> drawer) {
    DrawnTensor tensor = drawer.get();
    while (!tensor.isAffordable(space.points())) {
      tensor = drawer.get();
    }
    declarations.append(keyword + " " + tensor.declaration() + "\n");
    return IntStream.range(0, tensor.accesses().size()).mapToObj(tensor::access).toList();
  }

  private List<String> drawTables() {
    List<String> names =
        IntStream.range(0, dice.between(0, Limits.TABLES)).mapToObj(n -> "T" + n).toList();
    for (String name : names) {
      int entries =
          dice.oneOf(2, 3, dice.between(2, Limits.MAX_TABLE_ENTRIES), Limits.MAX_TABLE_ENTRIES);
      declarations.append(
          "table " + name + " = " + Stream.generate(dice::word).limit(entries).toList() + "\n");
    }
    return names;
  }

  private int depthOf(int function) {
    return NestDrawer.depthOf(function, space.loops);
  }
}
