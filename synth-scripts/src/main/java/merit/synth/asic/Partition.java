package merit.synth.asic;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import merit.gen.Generator;
import merit.hdl.core.Rtl;
import merit.synth.Hierarchy;
import merit.synth.SramShape;

/**
 * A module that stays a module in the netlist, and is mapped once however often it occurs. These
 * are the parts that the report names, and the large ones that repeat.
 *
 * @param logic the module and all that is flattened into it
 * @param boxes the SRAMs and the other partitions that it holds
 */
record Partition(String name, String logic, String boxes) {
  private static final Pattern KEPT =
      modules(
          "Tau|TauCounters|ComputePipeline|Alu|LookupUnit|DotArray|DigitDot|Dot|DotPair|ReadPipeline\\d"
              + "|Butterfly\\d+x(16|32|64)|WritePipeline|Hub[\\d_]+|Mmu|AxiWriter|Dispatcher|TileWalker|Controller|CrossbarOutput");

  private static final Pattern WITH_SLACK =
      modules("LookupUnit|AxiWriter|CrossbarOutput|Butterfly\\d+x16");

  /** The flow maps these as a whole, to the multiplier that the reference has too. */
  private static final Pattern MULTIPLY_ADD = modules("(Booth)?MultiplyAdd");

  private static Pattern modules(String names) {
    return Pattern.compile("(" + Generator.DEFAULT_PREFIX + ")?(" + names + ")");
  }

  /** The partitions of a design, each before its users. */
  static List<Partition> of(Rtl rtl) {
    Hierarchy hierarchy = new Hierarchy(rtl);
    return rtl.modules().keySet().stream()
        .filter(module -> module.equals(rtl.top()) || KEPT.matcher(module).matches())
        .map(module -> of(hierarchy, module))
        .toList();
  }

  /** Whether its paths are short enough to trade time for area. */
  boolean hasSlack() {
    return WITH_SLACK.matcher(name).matches();
  }

  private static Partition of(Hierarchy hierarchy, String top) {
    Set<String> logic = new TreeSet<>();
    Set<String> boxes = new TreeSet<>();
    Deque<String> open = new ArrayDeque<>(List.of(top));
    while (!open.isEmpty()) {
      String module = open.remove();
      logic.add(module);
      for (String child : hierarchy.children(module)) {
        boolean isBox =
            KEPT.matcher(child).matches()
                || SramShape.parse(child).isPresent()
                || MULTIPLY_ADD.matcher(child).matches();
        (isBox ? boxes : open).add(child);
      }
    }
    return new Partition(
        top,
        logic.stream().map(hierarchy::text).collect(Collectors.joining()),
        boxes.stream().map(hierarchy::shell).collect(Collectors.joining()));
  }
}
