package merit.synth.asic;

import java.util.Map;
import merit.hdl.core.Rtl;
import merit.ref.ToolException;
import merit.synth.CellCounts;
import merit.synth.Workspace;
import merit.synth.liberty.Library;

/** A design's logic by stock Yosys: the figure that compares with other accelerators'. */
public final class PlainGates {
  private PlainGates() {}

  /** In NAND2 equivalents, without the SRAMs. */
  public static long of(Rtl rtl, Library library) {
    try (Workspace work = new Workspace()) {
      work.write("design.sv", String.join("", rtl.modules().values()));
      work.write("cells.lib", library.text());
      work.yosys("plain.ys", rtl.top());
      return gates(new CellCounts(work.read("cells.json")).below(rtl.top()), library);
    }
  }

  static long gates(Map<String, Long> cells, Library library) {
    double area = 0;
    for (Map.Entry<String, Long> cell : cells.entrySet()) {
      if (!cell.getKey().startsWith("$mem")) {
        area +=
            cell.getValue()
                * library
                    .cell(cell.getKey())
                    .orElseThrow(
                        () -> new ToolException("yosys left " + cell.getKey() + " unmapped"))
                    .area();
      }
    }
    if (area <= 0) {
      throw new ToolException("yosys reported no logic");
    }
    return Math.round(area / library.nand().area());
  }
}
