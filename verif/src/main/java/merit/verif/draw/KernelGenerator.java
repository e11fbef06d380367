package merit.verif.draw;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Limits;
import merit.ref.lang.KernelParser;
import merit.ref.lang.KernelPrinter;
import merit.ref.tensor.ElementType;
import merit.verif.draw.NestDrawer.Slot;
import merit.verif.draw.Repertoire.Feature;

/**
 * Seeded random kernels over a {@link Repertoire}. Each passes the parser's checks by construction;
 * a few pass the limit on instructions. Most have at most 20,000 operations.
 */
public final class KernelGenerator {
  /** Above this many points, a read has only a few taps, to keep the simulation short. */
  private static final int POINTS_FOR_MANY_TAPS = 4000;

  private final Dice dice;
  private final Repertoire repertoire;
  private final IndexSpace space;
  private final StringBuilder declarations = new StringBuilder();

  /** Whether the first read has dozens of taps. They leave few instructions for anything else. */
  private final boolean isStencil;

  private KernelGenerator(Dice dice, Repertoire repertoire) {
    this.dice = dice;
    this.repertoire = repertoire;
    space = new IndexSpace(dice, repertoire);
    isStencil =
        repertoire.has(Feature.TAPS) && space.points() <= POINTS_FOR_MANY_TAPS && dice.percent(8);
  }

  /** A kernel that the default build runs. */
  public static Kernel generate(long seed) {
    return generate(seed, Repertoire.ALL);
  }

  /** The kernel of a seed. Its positions refer to the text that {@link KernelPrinter} gives. */
  public static Kernel generate(long seed, Repertoire repertoire) {
    Dice dice = new Dice(seed);
    String source =
        repertoire.allowsDenseSums() && dice.percent(25)
            ? new DenseSumDrawer(dice, repertoire).source()
            : new KernelGenerator(dice, repertoire).source();
    String file = "random-" + seed + ".merit";
    return KernelParser.parse(file, KernelPrinter.print(KernelParser.parse(file, source)));
  }

  private String source() {
    // An index space with a very long index gets a short program, to keep its simulation short.
    boolean brief = space.points() > 25_000 || isStencil;
    int assignments = brief ? dice.between(0, 2) : dice.oneOf(0, 1, 2, 2, 2, 3, 3, 4, 5, 6, 9);
    if (space.loops > 0 && dice.percent(90)) {
      assignments = Math.max(2, assignments);
    }
    List<Slot> slots = drawSlots(assignments);
    drawReads(slots);
    ExprDrawer.Tables tables = drawTables();
    int operators = dice.between(0, brief ? 2 : Math.max(2, 15 - 3 * assignments / 2));
    String nest = new NestDrawer(dice, repertoire, space, tables).draw(slots, operators);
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
      slots.add(new Slot(function, "", ElementType.INT16, new ArrayList<>()));
    }
    List<Integer> functions =
        repertoire.stores() > 1 && dice.percent(35)
            ? List.of(dice.between(0, last), last)
            : List.of(last);
    slots.addAll(drawStores(functions));
    slots.sort(Comparator.comparingInt(Slot::function));
    return slots;
  }

  private List<Slot> drawStores(List<Integer> functions) {
    OutputDrawer drawer = new OutputDrawer(dice, repertoire, space);
    // Two stores along an index of the greatest extent do not fit one axis of one tensor.
    boolean shared = space.points() < Limits.EXTENT && dice.percent(40);
    List<Slot> stores = new ArrayList<>();
    for (List<Integer> group :
        shared ? List.of(functions) : functions.stream().map(List::of).toList()) {
      ElementType type = DrawnTensor.drawType(dice, repertoire);
      List<Integer> depths = group.stream().map(this::depthOf).toList();
      // Two stores to one tensor can turn out to be taps of each other.
      int taps = Math.min(storeTaps(), Limits.STORE_TAPS / group.size());
      DrawnTensor output =
          declare("output", () -> drawer.draw("O" + stores.size(), type, depths, taps));
      for (int store = 0; store < group.size(); store++) {
        for (String tap : output.taps(store)) {
          // Now and then a tap is stored before the loops, and the others after them.
          int function =
              taps > 1 && !tap.equals(output.taps(store).get(0)) && dice.percent(5)
                  ? depths.get(store)
                  : group.get(store);
          stores.add(new Slot(function, tap, type, new ArrayList<>()));
        }
      }
    }
    return stores;
  }

  private int storeTaps() {
    if (isStencil
        || space.points() > 25_000
        || !repertoire.has(Feature.STORE_TAPS)
        || !dice.percent(25)) {
      return 1;
    }
    return space.points() > POINTS_FOR_MANY_TAPS
        ? dice.between(2, 4)
        : dice.oneOf(2, 3, 4, 6, dice.between(5, Limits.STORE_TAPS), Limits.STORE_TAPS);
  }

  private void drawReads(List<Slot> slots) {
    Slot deepest = Collections.max(slots, Comparator.comparingInt(this::depthOf));
    InputDrawer drawer =
        new InputDrawer(dice, repertoire, space, space.drawDivided(dice, repertoire));
    int left = dice.percent(2) ? 0 : dice.oneOf(1, 2, 2, 2, 3, 3, Limits.READS, Limits.READS);
    left = Math.min(left, repertoire.reads());
    for (int tensor = 0; left > 0; tensor++) {
      boolean stencil = isStencil && tensor == 0;
      List<Slot> users =
          Stream.generate(() -> dice.percent(60) ? deepest : dice.pick(slots))
              .limit(stencil || dice.percent(80) ? 1 : dice.between(1, left))
              .toList();
      List<InputDrawer.Wanted> wanted =
          users.stream().map(slot -> new InputDrawer.Wanted(depthOf(slot), taps(stencil))).toList();
      String name = "I" + tensor;
      ElementType type = DrawnTensor.drawType(dice, repertoire);
      DrawnTensor input = declare("input", () -> drawer.draw(name, type, wanted));
      for (int read = 0; read < users.size(); read++) {
        share(input.taps(read), users.get(read), slots);
      }
      left -= users.size();
    }
  }

  private int taps(boolean stencil) {
    if (stencil) {
      return dice.oneOf(25, dice.between(10, Limits.READ_TAPS), Limits.READ_TAPS);
    } else if (isStencil || !repertoire.has(Feature.TAPS) || !dice.percent(30)) {
      return 1;
    }
    return space.points() > POINTS_FOR_MANY_TAPS ? dice.between(2, 3) : dice.oneOf(2, 3, 4, 5, 9);
  }

  /** The taps go to their user, or at times to any statements that see the same indices. */
  private void share(List<String> taps, Slot user, List<Slot> slots) {
    List<Slot> inScope = slots.stream().filter(slot -> depthOf(slot) >= depthOf(user)).toList();
    boolean scattered = taps.size() > 1 && dice.percent(40);
    taps.forEach(tap -> (scattered ? dice.pick(inScope) : user).reads().add(tap));
  }

  private DrawnTensor declare(String keyword, Supplier<DrawnTensor> drawer) {
    DrawnTensor tensor = DrawnTensor.affordable(space, drawer);
    declarations.append(keyword + " " + tensor.declaration() + "\n");
    return tensor;
  }

  private ExprDrawer.Tables drawTables() {
    ExprDrawer.Tables tables = new ExprDrawer.Tables(new ArrayList<>(), new ArrayList<>());
    boolean indexed = repertoire.has(Feature.TABLE_ENTRIES);
    for (int number = 0, count = dice.between(0, Limits.TABLES); number < count; number++) {
      String name = "T" + number;
      int most =
          indexed && dice.percent(40) ? Limits.MAX_INDEXED_ENTRIES : Limits.MAX_TABLE_ENTRIES;
      int entries = dice.oneOf(2, 3, dice.between(2, most), most);
      declarations.append(
          "table " + name + " = " + Stream.generate(dice::word).limit(entries).toList() + "\n");
      if (repertoire.has(Feature.LOOKUP) && entries <= Limits.MAX_TABLE_ENTRIES) {
        tables.interpolated().add(name);
      }
      if (indexed) {
        tables.indexed().add(name);
      }
    }
    return tables;
  }

  private int depthOf(Slot slot) {
    return depthOf(slot.function());
  }

  private int depthOf(int function) {
    return NestDrawer.depthOf(function, space.loops);
  }
}
