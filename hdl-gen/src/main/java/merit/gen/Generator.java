package merit.gen;

import merit.gen.fetch.Mmu;
import merit.gen.link.Widths;
import merit.gen.tau.Tau;
import merit.hdl.blocks.Butterfly;
import merit.hdl.blocks.Omega;
import merit.hdl.core.Elaboration;
import merit.hdl.core.Rtl;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;

/** Generates the SystemVerilog of the processor, or of one of its parts. */
public final class Generator {
  /** What to generate. */
  public enum Top {
    MERIT,
    TAU,
    MMU,
    BUTTERFLY,
    OMEGA
  }

  /** Names such as Alu would collide in any SoC. */
  public static final String DEFAULT_PREFIX = "Merit";

  private Generator() {}

  public static Rtl generate(BuildConfig build) {
    return generate(build, Top.MERIT, "");
  }

  /**
   * The same processor with more outputs, on which a bench can see where each kernel of a list ends
   * and what is written to the shared SRAM. Not part of the stable API.
   */
  public static Rtl generateWatched(BuildConfig build) {
    return Elaboration.of(
        new Elaboration.Prefixes("", DEFAULT_PREFIX), () -> new MeritZ(build, true));
  }

  /**
   * Puts {@code prefix} in front of every module name, so that two builds can share a design. With
   * none, the modules below the top start with {@value #DEFAULT_PREFIX}.
   */
  public static Rtl generate(BuildConfig build, Top top, String prefix) {
    if (!prefix.matches("([A-Za-z](_?[A-Za-z0-9]){0,31}_?)?")) {
      throw new BadInputException(
          "--prefix must be a letter and then up to 31 letters or digits, with single underscores"
              + " if you like, not '"
              + prefix
              + "'");
    }
    return Elaboration.of(
        new Elaboration.Prefixes(prefix, prefix.isEmpty() ? DEFAULT_PREFIX : prefix),
        () ->
            switch (top) {
              case MERIT -> new MeritZ(build, false);
              case TAU -> new Tau(build);
              case MMU -> new Mmu(build);
              case BUTTERFLY -> Butterfly.alone(build.lanes(), Widths.HALF);
              case OMEGA -> new Omega(build.lanes(), build.lanes(), Widths.HALF, build.maxHash());
            });
  }
}
