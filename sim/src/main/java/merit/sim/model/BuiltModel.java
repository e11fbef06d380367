package merit.sim.model;

import java.nio.file.Path;

/** A simulator program in the build cache. */
public record BuiltModel(Path folder) {
  /** The RTL it was built from. File names in assertions and coverage are relative to this. */
  public Path rtl() {
    return folder.resolve("rtl");
  }

  Path executable() {
    return folder.resolve("merit-sim");
  }
}
