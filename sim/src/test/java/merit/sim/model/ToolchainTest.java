package merit.sim.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ToolchainTest {
  @Test
  void verilatorsMakefileSaysWhatWavesNeed() throws IOException {
    Linking plain = Linking.of(List.of());
    Linking waves = Linking.of(List.of("--trace-fst"));
    assertThat(plain.runtime()).contains("verilated").doesNotContain("verilated_fst_c");
    assertThat(plain.flags()).doesNotContain("-lz");
    assertThat(waves.runtime()).contains("verilated_fst_c");
    assertThat(waves.requireLibraries()).contains("-lz");
  }

  @Test
  void onlyDataThatTheRtlNamesIsPartOfIt(@TempDir Path rtl) throws IOException {
    Files.writeString(rtl.resolve("Rom.sv"), "initial $readmemh(\"rom.hex\", rom);");
    Files.writeString(rtl.resolve("rom.hex"), "01");
    String first = Sources.ofRtl(rtl).digest();
    Files.writeString(rtl.resolve("gemm.bin"), "a compiled kernel");
    assertThat(Sources.ofRtl(rtl).digest()).isEqualTo(first);
    Files.writeString(rtl.resolve("rom.hex"), "02");
    assertThat(Sources.ofRtl(rtl).digest()).isNotEqualTo(first);
  }
}
