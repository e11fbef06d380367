package merit.synth;

import java.util.Comparator;
import java.util.List;
import merit.hdl.core.Rtl;
import merit.ref.ToolException;

/** The signals of a design that break a rule which every flow relies on. */
public record Structure(List<String> latches, List<String> loops, List<String> throughPaths) {
  public static Structure of(Rtl rtl) {
    try (Workspace work = new Workspace()) {
      work.addRtl(rtl);
      work.yosys("structure.ys", rtl.top());
      return new Structure(
          signals(work, "latches.txt"), signals(work, "loops.txt"), signals(work, "through.txt"));
    }
  }

  /** Throws, and names the first signals at fault, unless there are none. */
  public void require() {
    requireNone(latches, "a latch");
    requireNone(loops, "a combinational loop");
    requireNone(throughPaths, "a combinational path from an input to an output");
  }

  private static void requireNone(List<String> signals, String fault) {
    if (!signals.isEmpty()) {
      throw new ToolException(
          "the RTL has " + fault + ", at " + String.join(", ", signals.stream().limit(5).toList()));
    }
  }

  private static List<String> signals(Workspace work, String file) {
    return work.read(file)
        .lines()
        .map(line -> line.substring(line.indexOf('/') + 1))
        .sorted(
            Comparator.comparing((String name) -> name.startsWith("$")).thenComparing(name -> name))
        .toList();
  }
}
