package merit.synth.liberty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import merit.ref.BadInputException;
import merit.synth.Cells;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LibraryTest {
  private static final String OTHER_STYLE =
      """
      /* Quoted names, other operators, and tables over several lines. */
      library ("other") {
        cell ("small_but_banned") { area : 1; dont_use : true;
          pin (a) { direction : input; } pin (b) { direction : input; }
          pin (z) { direction : output; function : "!(a&b)"; } }
        cell ("nd2") { area : 3.75; // One gate.
          pin ("a") { direction : "input"; capacitance : 2e-3; }
          pin ("b") { direction : "input"; capacitance : 2e-3; }
          pin ("z") { direction : "output"; function : "(!a) | b'";
            timing () { cell_rise ("t") { values ("1, 2", \\
              "3, 4"); } } } }
        cell (bf) { area : 5;
          pin (i) { direction : input; } pin (z) { direction : output; function : "i"; } }
      }
      """;

  @Test
  void findsTheOsuCellsByFunction() {
    Library library = Cells.LIBRARY;
    assertThat(library.nand().name()).isEqualTo("NAND2X1");
    assertThat(library.nand().area()).isEqualTo(24);
    assertThat(library.fullAdder().orElseThrow().output(Library.CARRY)).isEqualTo("YC");
    assertThat(library.strengths(library.cell("INVX2").orElseThrow()))
        .extracting(LibraryCell::name)
        .containsExactly("INVX1", "INVX2", "INVX4", "INVX8");
    assertThat(library.buffers())
        .extracting(LibraryCell::name)
        .contains("BUFX4")
        .doesNotContain("TBUFX1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsAnotherStyleHoweverItWasSaved(String charset, @TempDir Path folder) throws IOException {
    byte[] saved = ("\uFEFF" + OTHER_STYLE.replace("\n", "\r\n")).getBytes(charset);
    Library library = Library.read(Files.write(folder.resolve("my cells.lib"), saved));
    assertThat(library.nand().name()).isEqualTo("nd2");
    assertThat(library.fullAdder()).isEmpty();
    assertThat(library.text()).isEqualTo(OTHER_STYLE);
  }

  @Test
  void saysWhatIsWrongWithAFile(@TempDir Path folder) throws IOException {
    Map<String, String> causes =
        Map.of(
            "module m; endmodule",
            "no library group",
            OTHER_STYLE.substring(0, 400),
            "it ends inside",
            OTHER_STYLE + "}",
            "braces do not match",
            OTHER_STYLE.replace("3.75", "wide"),
            "area of nd2 is 'wide'",
            OTHER_STYLE.replace("b'", "(".repeat(100_000)),
            "no two-input NAND",
            OTHER_STYLE.replace("\"i\"", "\"!i\""),
            "no buffer");
    for (Map.Entry<String, String> cause : causes.entrySet()) {
      Path file = Files.writeString(folder.resolve("bad.lib"), cause.getKey());
      assertThatThrownBy(() -> Library.read(file))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining(cause.getValue());
    }
  }
}
