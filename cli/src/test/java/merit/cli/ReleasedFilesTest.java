package merit.cli;

import static merit.cli.Invocation.merit;
import static merit.cli.Invocation.released;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.ConfigFile;
import merit.verif.check.Conditions;
import merit.verif.check.Disturbance;
import merit.verif.check.SavedFailure;
import merit.verif.check.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Today's commands on the files that an earlier release stored. */
class ReleasedFilesTest {
  private static final Path CONFIG = released("config.json");
  private static final Path GEMM = released("examples/gemm.merit");
  private static final BuildConfig BUILD =
      BuildConfig.builder()
          .taus(2)
          .lanes(8)
          .accBits(24)
          .axiBits(64)
          .sram(BuildConfig.Sram.DUAL)
          .read0Words(2048)
          .read1Words(1024)
          .psumWords(640)
          .build();

  @TempDir Path folder;

  @Test
  void compilingForItsHardwareWarns() {
    Invocation compile = merit("compile", GEMM, "--config", CONFIG, "-o", folder);
    assertThat(compile.status()).isZero();
    assertThat(compile.out()).contains(BUILD.flags());
    assertThat(compile.err()).startsWith("warning: " + CONFIG).contains("format 1", "will refuse");
  }

  @Test
  void itsConfigGeneratesTheSameBuildInTodaysFormat() {
    assertThat(merit("generate", "--config", CONFIG, "-o", folder).err()).isEmpty();
    Path fresh = folder.resolve("config.json");
    assertThat(ConfigFile.read(fresh)).isEqualTo(BUILD);
    assertThat(merit("compile", GEMM, "--config", fresh, "-o", folder).err()).isEmpty();
  }

  @Test
  void itsFailureIsReplayed() {
    Invocation replay = merit("regress", "--replay", released("failure"));
    assertThat(replay.status()).as(replay.err()).isZero();
    assertThat(replay.out()).contains("does not repeat");
    Trial trial = SavedFailure.read(released("failure"));
    assertThat(trial.build()).isEqualTo(BUILD);
    assertThat(trial.conditions())
        .isEqualTo(new Conditions(7, "jitter", 0, false, Disturbance.ABORT));
  }

  @Test
  void itsShardsAreMerged() throws IOException {
    Invocation merge = merit("regress", "--merge", released("shards"), "-o", folder);
    assertThat(merge.status()).as(merge.err()).isZero();
    assertThat(merge.out()).contains("6 passed, 0 failed");
    JsonNode results = new ObjectMapper().readTree(folder.resolve("results.json").toFile());
    assertThat(results.findValues("cycles"))
        .extracting(JsonNode::asInt)
        .containsExactly(9538, 7789, 530, 3979, 743, 8446);
    assertThat(results.path("coverage").path("build: 8 lanes").asInt()).isEqualTo(6);
    assertThat(folder.resolve("results.xml")).content().contains("tests=\"6\" failures=\"0\"");
  }
}
