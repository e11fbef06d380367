package merit.verif.cosim;

import static merit.verif.check.Benches.DENSE;
import static merit.verif.check.Benches.ODD;
import static merit.verif.check.Benches.SMALL;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Kernel;
import merit.ref.lang.KernelParser;
import merit.verif.check.Benches;
import merit.verif.draw.InputGenerator;
import merit.verif.sim.MemoryModel;
import org.junit.jupiter.api.Test;

/**
 * No change slows the examples unseen. Cycles with the DDR3 model are the same on every machine,
 * and each ceiling is 2 % above them. After a gain, lower the ceiling.
 */
class CycleCeilingTest {
  private record Ceiling(BuildConfig build, String example, Map<String, Long> params, long cycles) {
    Ceiling(BuildConfig build, String example, long cycles) {
      this(build, example, Map.of(), cycles);
    }
  }

  private static final BuildConfig DEFAULT = BuildConfig.defaults();
  private static final List<Ceiling> CEILINGS =
      List.of(
          new Ceiling(DEFAULT, "conv", Map.of("C", 16L, "M", 16L, "H", 32L, "W", 32L), 20_011),
          new Ceiling(DEFAULT, "conv_depthwise", 5_490),
          new Ceiling(DEFAULT, "gemm", 1_973),
          new Ceiling(DEFAULT, "motion_estimation", 19_325),
          new Ceiling(DEFAULT, "alpha_blend", 3_952),
          new Ceiling(ODD, "conv_strided", 38_693),
          new Ceiling(ODD, "conv_pool", 31_625),
          new Ceiling(ODD, "bilateral", Map.of("H", 12L), 21_004),
          new Ceiling(SMALL, "conv_dilated", 92_447),
          new Ceiling(SMALL, "fully_connected", 58_156),
          new Ceiling(SMALL, "threshold", 1_918),
          new Ceiling(DENSE, "conv_int8", 16_380),
          new Ceiling(DENSE, "depthwise_int8", 14_581),
          new Ceiling(DENSE, "gemm_int8", 6_573));

  @Test
  void noWorkloadPassesItsCeiling() {
    List<String> slower = new ArrayList<>();
    StringBuilder figures = new StringBuilder("example              cycles  ceiling    + 2 %\n");
    for (Ceiling ceiling : CEILINGS) {
      long cycles = measure(ceiling);
      figures.append(
          String.format(
              Locale.ROOT,
              "%-18s %8d %8d %8d%n",
              ceiling.example(),
              cycles,
              ceiling.cycles(),
              cycles + cycles / 50));
      if (cycles > ceiling.cycles()) {
        slower.add(ceiling.example());
      }
    }
    assertThat(slower).withFailMessage("above their ceilings: %s%n%s", slower, figures).isEmpty();
  }

  private static long measure(Ceiling ceiling) {
    Path file = Path.of(System.getProperty("merit.root"), "examples", ceiling.example() + ".merit");
    Kernel kernel = KernelParser.parse(file, ceiling.params());
    try (CoSimulation rtl = Benches.open(ceiling.build(), MemoryModel.ddr3())) {
      CoSimulation.Result run = rtl.run(kernel, InputGenerator.generate(kernel, 1));
      assertThat(run.comparison().first()).as(ceiling.example()).isEmpty();
      return run.measurement().cycles();
    }
  }
}
