package merit.verif.check;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import merit.ref.BadInputException;
import merit.ref.lang.KernelPrinter;
import merit.verif.draw.KernelGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SavedFailureTest {
  /** As the first release wrote it. */
  private static final String FORMAT_1 =
      """
      {
        "formatVersion" : 1,
        "kind" : "mismatch",
        "message" : "O[0] is 1 on the RTL and 0 in the golden model",
        "conditions" : {
          "seed" : 9007199254740991,
          "memory" : "ideal",
          "latency" : 17,
          "bestTiling" : false,
          "disturbance" : "READ_ERROR"
        }
      }
      """;

  @TempDir Path folder;

  @Test
  void readsFormatOneHoweverAnEditorSavedIt() throws IOException {
    Trial saved = save();
    Files.writeString(folder.resolve("failure.json"), FORMAT_1.replace("\n", "\r\n"), UTF_16);
    Trial read = SavedFailure.read(folder.resolve("kernel.merit"));
    assertThat(read.conditions())
        .isEqualTo(new Conditions((1L << 53) - 1, "ideal", 17, false, Disturbance.READ_ERROR));
    assertThat(read.build()).isEqualTo(saved.build());
    assertThat(KernelPrinter.print(read.kernel())).isEqualTo(KernelPrinter.print(saved.kernel()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"formatVersion\" : 1 | \"formatVersion\" : 2 | reads format version 1, not 2",
        "\"latency\" : 17, | '' | 'conditions.latency' is missing",
        "17 | 1.5 | conditions.latency",
        "17 | -3 | cannot be negative",
        "\"ideal\" | null | conditions.memory",
        "\"ideal\" | \"sram\" | not 'sram'",
        "READ_ERROR | FIRE | conditions.disturbance",
        "} | '' | cut short"
      },
      quoteCharacter = '`')
  void aDamagedRecordIsRefusedByName(String good, String bad, String message) throws IOException {
    save();
    Files.writeString(
        folder.resolve("failure.json"), FORMAT_1.replace(good, bad.replace("''", "")));
    assertThatThrownBy(() -> SavedFailure.read(folder))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("failure.json", message);
  }

  @Test
  void theCommandQuotesTheFolder() {
    assertThat(SavedFailure.command(Path.of("/a b/it's")))
        .isEqualTo("merit regress --replay '/a b/it'\\''s'");
  }

  private Trial save() {
    Trial trial = new Trial(Benches.ODD, KernelGenerator.generate(5), Conditions.draw(5));
    SavedFailure.write(folder, new Verdict.Failed(trial, "hang", "watchdog"));
    assertThat(SavedFailure.read(folder).conditions()).isEqualTo(trial.conditions());
    return trial;
  }
}
