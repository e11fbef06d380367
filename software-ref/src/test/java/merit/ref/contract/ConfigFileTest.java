package merit.ref.contract;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import merit.ref.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ConfigFileTest {
  @TempDir Path directory;

  @Test
  void everyParameterSurvives() {
    BuildConfig build =
        BuildConfig.builder()
            .taus(3)
            .lanes(8)
            .accBits(19)
            .axiBits(256)
            .sram(BuildConfig.Sram.DUAL)
            .read0Words(128)
            .read1Words(512)
            .psumWords(72)
            .build();
    ConfigFile.write(directory.resolve("config.json"), build);
    assertThat(ConfigFile.read(directory.resolve("config.json"))).isEqualTo(build);
  }

  @ParameterizedTest
  @EnumSource
  void everyPresetSurvivesAsItsOptions(Preset preset) {
    Path file = directory.resolve("config.json");
    ConfigFile.write(file, preset.build());
    assertThat(ConfigFile.read(file)).isEqualTo(preset.build());
    assertThat(ConfigFile.hardwareFormat(file)).isEqualTo(Signature.FORMAT_VERSION);
  }

  @Test
  void readsAFileEditedOnWindows() throws IOException {
    String text = "{\r\n\t\"lanes\":\u00a08, // caf\u00e9\r\n\t\"taus\": 2.0,\r\n}\r\n";
    Path file = Files.writeString(directory.resolve("c.json"), text, UTF_16);
    assertThat(ConfigFile.read(file)).isEqualTo(BuildConfig.builder().lanes(8).taus(2).build());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          {"acc-bits": 16};                `:1:2: unknown key 'acc-bits'; did you mean 'accBits'?`
          {"taus": 2.5};                   :1:2: 'taus' must be a small whole number
          {"taus": 4294967300};            :1:2: 'taus' must be a small whole number
          {"taus": 33};                    : --taus must be from 1 to 32, not 33
          {"sram": "triple"};              :1:2: --sram must be single or dual
          {"new": 1, "formatVersion": 3};  :1:12: this release reads format versions 1 to 2, not 3
          {"terms": 5};                    :1:2: --terms must be one of 1, 4, 8, 16, not 5
          {"taus": 1, "taus": 2};          Duplicate field 'taus'
          {"taus": 1;                      :1:11: not valid JSON
          {} {};                           not valid JSON
          ``;                              :1:1: expected a JSON object
          """)
  void refusesWithTheCause(String text, String message) throws IOException {
    Path file = Files.writeString(directory.resolve("c.json"), text);
    assertThatThrownBy(() -> ConfigFile.read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(file + ":")
        .hasMessageContaining(message);
  }

  @Test
  void refusesVeryDeepNesting() throws IOException {
    Path file = Files.writeString(directory.resolve("c.json"), "[".repeat(500_000));
    assertThatThrownBy(() -> ConfigFile.read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("nesting depth", "allowed (1000)\n");
  }
}
