package merit.synth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.stream.Collectors;
import merit.compiler.CompiledKernel;
import merit.compiler.KernelCompiler;
import merit.gen.Generator;
import merit.hdl.core.Rtl;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.kernel.Kernel;
import merit.ref.lang.KernelParser;
import merit.verif.draw.KernelGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The RTL in four states, from power-on, with X in every SRAM and on every idle input. */
class FourStateTest {
  static final BuildConfig SMALL =
      BuildConfig.builder().taus(1).lanes(4).accBits(16).axiBits(64).build();

  private static final int RANDOM_KERNELS = Integer.getInteger("synth.kernels", 3);
  private static final int MAX_RANDOM_CYCLES = 1500;

  private static final Kernel MIXED =
      KernelParser.parse("mixed.merit", Workspace.script("mixed.merit"), Map.of());

  static Icarus mixedKernel(BuildConfig build) {
    return new Icarus(build).add(MIXED, KernelCompiler.compile(MIXED, build), 1);
  }

  @Test
  void generatedRtlLetsNoXOut() {
    mixedKernel(SMALL).check(String.join("", Generator.generate(SMALL).modules().values()));
  }

  @ParameterizedTest
  @CsvSource({"SINGLE, 2, 16, 1", "DUAL, 1, 32, 4"})
  void macrosMayReturnXWhereverTheyAreUndefined(
      BuildConfig.Sram sram, int taus, int accBits, int terms) {
    BuildConfig build =
        SMALL.toBuilder()
            .set(Feature.TERMS, terms)
            .sram(sram)
            .taus(taus)
            .accBits(accBits)
            .sharedKb(2)
            .build();
    Icarus icarus = new Icarus(build).addList(MIXED, KernelCompiler.compile(MIXED, build), 1);
    int added = 0;
    for (long seed = 1000L * taus; added < RANDOM_KERNELS; seed++) {
      assertThat(seed).as("enough short kernels compile").isLessThan(1000L * (taus + 1));
      Kernel kernel = KernelGenerator.generate(seed);
      CompiledKernel compiled;
      try {
        compiled = KernelCompiler.compileWithRandomPlan(kernel, build, seed);
      } catch (BadInputException refusal) {
        assertThat(refusal).hasMessageContaining("too far apart for the buffers");
        continue;
      }
      if (compiled.predictedCycles() <= MAX_RANDOM_CYCLES) {
        icarus.add(kernel, compiled, seed);
        added++;
      }
    }
    Rtl rtl = Generator.generate(build);
    icarus.check(logic(rtl) + Icarus.standIns(rtl));
  }

  @Test
  void anXThatReachesAnOutputIsSeen() {
    Rtl rtl = Generator.generate(SMALL);
    String forgetful =
        Icarus.standIns(rtl).replace("? writeData :", "&& WORDS != 128 ? writeData :");
    assertThatThrownBy(() -> mixedKernel(SMALL).check(logic(rtl) + forgetful))
        .hasMessageContaining("an output is X");
  }

  /** Each pair is one cycle's read data with one port and with two. */
  @Test
  void theStandInIsDefinedOnlyAfterACleanReadOfAWrittenWord() {
    try (Workspace work = new Workspace()) {
      String source = Workspace.script("macro_stand_in.sv") + Workspace.script("stand_in_bench.sv");
      assertThat(Icarus.simulate(work, source)).isEqualTo("xx 55 xx xx x5 x9 xx xx xx ");
    }
  }

  private static String logic(Rtl rtl) {
    return rtl.modules().entrySet().stream()
        .filter(module -> SramShape.parse(module.getKey()).isEmpty())
        .map(Map.Entry::getValue)
        .collect(Collectors.joining());
  }
}
