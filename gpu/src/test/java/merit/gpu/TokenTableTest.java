package merit.gpu;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Counts the tokens that {@code docs/gpu.md} reports. */
class TokenTableTest {
  private static final Path DOCS = Path.of(System.getProperty("merit.root"), "docs");
  private static final Pattern LINK = Pattern.compile("\\((\\S+\\.merit)\\)");
  private static final Pattern IDENTIFIER =
      Pattern.compile("\\b(?!(param|input|output|table|pad|edge|parallel|for)\\b)[A-Za-z_]\\w*");
  private static final Pattern OPERATOR = Pattern.compile("<<|>>|[-+<>=!]=|[-+*/~&|^<>=?]");

  @Test
  void theTableMatchesTheExamples() throws IOException {
    List<String> rows =
        Files.readAllLines(DOCS.resolve("gpu.md")).stream()
            .filter(line -> line.startsWith("|") && LINK.matcher(line).find())
            .toList();
    assertThat(rows).hasSize(6);
    for (String row : rows) {
      StringBuilder source = new StringBuilder();
      for (MatchResult link : LINK.matcher(row).results().toList()) {
        source.append(Files.readString(DOCS.resolve(link.group(1))).replaceAll("#.*", ""));
      }
      long identifiers = IDENTIFIER.matcher(source).results().count();
      long operators = OPERATOR.matcher(source).results().count();
      assertThat(row).contains(") | " + identifiers + " / " + operators + " |");
    }
  }
}
