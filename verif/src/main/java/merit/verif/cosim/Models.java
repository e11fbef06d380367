package merit.verif.cosim;

import merit.gen.Generator;
import merit.hdl.core.Rtl;
import merit.ref.contract.BuildConfig;
import merit.sim.model.BuiltModel;
import merit.sim.model.Digest;
import merit.sim.model.VerilatorOptions;
import merit.verif.sim.Simulator;

/** Verilated models of the processor, from the build cache. */
public final class Models {
  private static final String GENERATOR =
      Digest.ofCode(Generator.class, Rtl.class, BuildConfig.class);

  private Models() {}

  /** For speed: optimised, and without the RTL's assertions. */
  public static VerilatorOptions fast(BuildConfig build) {
    return checked(build)
        .with(VerilatorOptions.Effort.FAST)
        .with(VerilatorOptions.Feature.ASSERTIONS, false);
  }

  /** For tests: quick to build, and with the assertions. */
  public static VerilatorOptions checked(BuildConfig build) {
    return VerilatorOptions.of("MeritZ").withBlock(Generator.DEFAULT_PREFIX + "Tau", build.taus());
  }

  /** Generates and compiles the design, unless the cache has it. */
  public static BuiltModel build(BuildConfig build, VerilatorOptions options) {
    return build(build, options, () -> {});
  }

  /** Calls {@code onMiss} before the slow work of a build that is not in the cache. */
  public static BuiltModel build(BuildConfig build, VerilatorOptions options, Runnable onMiss) {
    return Simulator.builder(options)
        .build(
            GENERATOR + " " + build.flags(),
            directory -> {
              onMiss.run();
              Generator.generateWatched(build).writeTo(directory);
            });
  }
}
