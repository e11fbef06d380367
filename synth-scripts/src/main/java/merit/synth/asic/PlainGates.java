package merit.synth.asic;

import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import merit.hdl.core.Rtl;
import merit.ref.ToolException;
import merit.synth.Workspace;
import merit.synth.liberty.Library;

/** A design's logic by stock Yosys: the figure that compares with other accelerators'. */
public final class PlainGates {
  private static final Pattern AREA =
      Pattern.compile("Chip area for (?:top )?module .*: ([\\d.]+)");

  private PlainGates() {}

  /** In NAND2 equivalents, without the SRAMs. */
  public static long of(Rtl rtl, Library library) {
    try (Workspace work = new Workspace()) {
      work.write("design.sv", String.join("", rtl.modules().values()));
      work.write("cells.lib", library.text());
      work.yosys("plain.ys", rtl.top());
      // The whole design's area comes last.
      MatchResult total =
          AREA.matcher(work.read("area.txt"))
              .results()
              .reduce((earlier, later) -> later)
              .orElseThrow(() -> new ToolException("Yosys reported no area"));
      return Math.round(Double.parseDouble(total.group(1)) / library.nand().area());
    }
  }
}
