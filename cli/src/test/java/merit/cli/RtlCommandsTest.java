package merit.cli;

import static merit.cli.Invocation.example;
import static merit.cli.Invocation.merit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import merit.ref.tensor.TensorFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RtlCommandsTest {
  @TempDir Path folder;

  private static JsonNode json(Path file) throws IOException {
    return new ObjectMapper().readTree(file.toFile());
  }

  @Test
  void runReportsAsJsonAndAsAPage() throws IOException {
    Path kernel = Files.copy(example("conv_pool"), folder.resolve("a<b>&.merit"));
    Invocation run =
        merit(
            "run",
            kernel,
            "--report",
            folder.resolve("r.json"),
            "--report",
            folder.resolve("r.html"));
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out()).contains("match", "cycles", "utilization", "waiting for read pipeline 0");

    JsonNode report = json(folder.resolve("r.json"));
    long cycles = report.get("cycles").asLong();
    assertThat(report.get("mismatches").asLong()).isZero();
    assertThat(report.get("utilization").asDouble())
        .isEqualTo(report.get("operations").asDouble() / cycles / 128, within(1e-12));
    assertThat(report.get("tauCycles").valueStream().mapToLong(JsonNode::asLong).sum())
        .isEqualTo(4 * cycles);
    assertThat(report.get("dramWriteBytes").asLong()).isGreaterThanOrEqualTo(2 * 16 * 9 * 11);
    assertThat(Files.readString(folder.resolve("r.html")))
        .contains("a&lt;b&gt;&amp;.merit", "Roofline", "TAU 3", "start table")
        .containsSubsequence(
            ">Match<", String.format(Locale.ROOT, ">%,d<", cycles), "Limited by", "<h2>")
        .doesNotContain("<b>", "NaN<", "\"NaN", "<script", "href=")
        .doesNotContainPattern("src=\"(?!data:)");
  }

  @Test
  void elementsThatAreNeverStoredAreSavedAsZero() throws IOException {
    Path kernel =
        Files.writeString(
            folder.resolve("k.merit"), "output O[6]\nparallel i < 3 { O[2*i] = 7 - i }");
    assertThat(merit("run", kernel, "--output", "O=" + folder.resolve("o.npy")).status()).isZero();
    assertThat(TensorFiles.read(folder.resolve("o.npy")).data()).containsExactly(7, 0, 6, 0, 5, 0);
  }

  @Test
  void aWiderMemoryIsFaster() throws IOException {
    merit("run", example("alpha_blend"), "--report", folder.resolve("narrow.json"));
    merit("run", example("alpha_blend"), "--ddr-bits", 32, "--report", folder.resolve("wide.json"));
    assertThat(json(folder.resolve("wide.json")).get("cycles").asLong())
        .isPositive()
        .isLessThan(json(folder.resolve("narrow.json")).get("cycles").asLong() * 2 / 3);
  }

  @Test
  void explainShowsEveryKindOfChoice() {
    assertThat(merit("explain", example("conv_strided")).out())
        .contains(
            "Tiles",
            "transform",
            "footprint",
            "pitches",
            "H = ",
            "read pipeline",
            "MAC",
            "Predicted cycles");
  }

  @Test
  void benchWritesItsTableAndCharts() throws IOException {
    Invocation bench =
        merit("bench", "--filter", "depthwise", "--taus", 4, "--acc-bits", 32, "-o", folder);
    assertThat(bench.status()).as(bench.err()).isZero();
    assertThat(Files.readAllLines(folder.resolve("results.csv")))
        .hasSize(2)
        .last()
        .asString()
        .startsWith("Depthwise,4,0.1");
    JsonNode row = json(folder.resolve("results.json")).get("rows").get(0);
    assertThat(row.get("utilization").asDouble())
        .isBetween(0.75 * row.get("bound").asDouble(), row.get("bound").asDouble());
    assertThat(folder.resolve("utilization.svg")).content().contains("Depthwise");
    assertThat(folder.resolve("scaling.svg")).content().doesNotContain("NaN");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "bench --filter nonesuch | no workload's name contains 'nonesuch'",
        "bench --taus 1,33 | --taus must be from 1 to 32, not 33",
        "generate --taus 1,2 | --taus takes one number",
        "generate --lanes 12 | --lanes must be a power of two from 4 to 32, not 12",
        "bench --memory jitter --latency 5 | --latency is only for --memory ddr3 and ideal",
        "bench --outstanding 0 | must accept at least one burst",
        "bench --memory ideal --ddr-bits 16 | only for --memory ddr3"
      },
      quoteCharacter = '"')
  void badOptionsAreNamed(String command, String message) {
    Invocation refused = merit((Object[]) command.split(" ", -1));
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains(message);
  }
}
