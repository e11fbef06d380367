package merit.sim.tool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import merit.ref.ToolException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SupportedTest {
  @ParameterizedTest
  @CsvSource({
    "VERILATOR, Verilator 5.006 2023-01-22 rev (Debian 5.006-3)",
    "VERILATOR, Verilator 5.050 2026-07-01 rev v5.050",
    "YOSYS, Yosys 0.100+12 (git sha1 1234567)",
    "OPENSTA, 3.1.0",
    "OPENSTA, a snapshot",
    "CXX, Apple clang version 17.0.0 (clang-1700.0.13.5)"
  })
  void takesTheOldestVersionAndAnyLater(Supported tool, String banner) {
    assertThat(tool.check(banner + "\n")).isEqualTo(banner);
  }

  @ParameterizedTest
  @CsvSource({
    "VERILATOR, Verilator 4.228 2022-10-01 rev v4.228, verilator 4.228 is too old",
    "YOSYS, Yosys 0.9 (git sha1 1979e0b), Put version 0.23 or later",
    "CXX, g++ (Ubuntu 7.5.0-3ubuntu1~18.04) 7.5.0, g++ 7.5.0 is too old"
  })
  void refusesAnOlderOne(Supported tool, String banner, String message) {
    assertThatThrownBy(() -> tool.check(banner))
        .isInstanceOf(ToolException.class)
        .hasMessageContaining(message);
  }

  @Test
  void skipsPerlsWarnings() {
    String warning = "perl: warning: Setting locale failed.\n\tLANG = \"C.UTF-8\", at 1.0\n";
    assertThat(Supported.VERILATOR.check(warning + "Verilator 5.032\n"))
        .isEqualTo("Verilator 5.032");
  }
}
