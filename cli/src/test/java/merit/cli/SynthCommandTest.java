package merit.cli;

import static merit.cli.Invocation.merit;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SynthCommandTest {
  @ParameterizedTest
  @CsvSource({
    "--liberty nowhere.lib, nowhere.lib",
    "--liberty pom.xml, not a usable Liberty file",
    "--target xilinx --no-clock-gating, need --target asic",
    "--target asic2, --target",
    "--sram-access NaN, must be from 0 to 100 ns",
    "--taus 33, --taus must be from 1 to 32",
    "--report area.html, JSON only"
  })
  void refusesBadInputBeforeAnyToolRuns(String options, String cause) {
    Invocation run = merit((Object[]) ("synth " + options).split(" "));
    assertThat(run.status()).isEqualTo(ExitStatus.BAD_INPUT);
    assertThat(run.err()).contains(cause).doesNotContain("synthesizing");
  }

  @Test
  void generateWritesTheConstraintsAndTheSramList(@TempDir Path folder) {
    assertThat(merit("generate", "--taus", 2, "--lanes", 4, "-o", folder).status()).isZero();
    assertThat(folder.resolve("merit.sdc")).content().contains("create_clock");
    assertThat(folder.resolve("srams.csv")).content().contains("MeritSram1p_128x16,1RW,128,16,8");
  }
}
