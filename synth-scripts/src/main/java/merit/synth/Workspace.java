package merit.synth;

import java.util.stream.Stream;
import merit.hdl.core.Rtl;
import merit.ref.io.Resources;
import merit.sim.tool.ToolFolder;

/** A folder for the tools, which knows the synthesis scripts and how they read a design. */
public final class Workspace extends ToolFolder {
  public Workspace() {
    super("merit-synth");
  }

  /** One of the scripts in this package. */
  public static String script(String name) {
    return Resources.text(Workspace.class, name);
  }

  public void addScripts(String... names) {
    Stream.of(names).forEach(name -> write(name, script(name)));
  }

  /** Writes the SRAM wrappers to {@code srams.sv} and all other modules to {@code logic.sv}. */
  public void addRtl(Rtl rtl) {
    StringBuilder srams = new StringBuilder();
    StringBuilder logic = new StringBuilder();
    rtl.modules()
        .forEach((name, text) -> (SramShape.parse(name).isPresent() ? srams : logic).append(text));
    write("srams.sv", srams.toString());
    write("logic.sv", logic.toString());
  }

  /** Runs a script of this package, in which TOP stands for the top module. */
  public void yosys(String script, String top) {
    runYosys(script(script).replaceAll("\\bTOP\\b", top));
  }
}
