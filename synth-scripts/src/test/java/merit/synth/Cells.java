package merit.synth;

import merit.synth.liberty.Library;

/** The default library, and Verilog models of its cells. */
public final class Cells {
  public static final Library LIBRARY = Library.read(Library.DEFAULT);

  private Cells() {}

  /** Flip-flops start at random: mapped logic may pass an X on where real gates would not. */
  public static String models() {
    try (Workspace work = new Workspace()) {
      work.write("cells.lib", LIBRARY.text());
      work.yosys("cell_models.ys", "");
      return work.read("cells.v").replaceAll("(?m)^  reg (\\w+);", "  reg $1 = \\$random;");
    }
  }
}
