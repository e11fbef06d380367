package merit.verif.check;

import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Mapping;
import merit.verif.cosim.CoSimulation;
import merit.verif.cosim.Models;
import merit.verif.sim.MemoryModel;

/** The builds that tests share, so that each is compiled once. */
public final class Benches {
  public static final BuildConfig SMALL =
      BuildConfig.builder().taus(1).lanes(4).accBits(16).axiBits(64).build();
  public static final BuildConfig ODD = BuildConfig.builder().taus(3).lanes(4).sharedKb(5).build();
  public static final BuildConfig DENSE =
      BuildConfig.builder()
          .taus(1)
          .lanes(8)
          .set(Feature.TERMS, 8)
          .set(Feature.MAPPING, Mapping.CELLS.number())
          .set(Feature.REGISTERS, 5)
          .sharedKb(8)
          .set(Feature.ADDRESS_BITS, 64)
          .set(Feature.QOS, 1)
          .build();

  private Benches() {}

  /** With assertions, except on the default build: there it is the model that commands use too. */
  public static CoSimulation open(BuildConfig build, MemoryModel memory) {
    var options = build.equals(BuildConfig.defaults()) ? Models.fast(build) : Models.checked(build);
    return new CoSimulation(build, Models.build(build, options), memory, 1);
  }

  public static String failureOf(Verdict verdict) {
    return verdict instanceof Verdict.Failed failed ? failed.kind() + ": " + failed.message() : "";
  }
}
