package merit.synth;

import java.util.List;
import java.util.stream.Stream;
import merit.synth.liberty.Library;
import org.junit.jupiter.api.Named;

/** The libraries that this machine has, and Verilog models of their cells. */
public final class Cells {
  private Cells() {}

  /** The generic cells, and the OSU ones where they are installed. */
  public static List<Named<Library>> libraries() {
    return (Library.hasOsu()
            ? Stream.of(Library.generic(), Library.osu())
            : Stream.of(Library.generic()))
        .map(library -> Named.of(library.name(), library))
        .toList();
  }

  /** Flip-flops start at random: mapped logic may pass an X on where real gates would not. */
  public static String models(Library library) {
    try (Workspace work = new Workspace()) {
      work.write("cells.lib", library.text());
      work.yosys("cell_models.ys", "");
      return work.read("cells.v").replaceAll("(?m)^  reg (\\w+);", "  reg $1 = \\$random;");
    }
  }
}
