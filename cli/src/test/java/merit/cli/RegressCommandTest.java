package merit.cli;

import static merit.cli.Invocation.merit;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import merit.ref.contract.BuildConfig;
import merit.verif.check.Conditions;
import merit.verif.check.SavedFailure;
import merit.verif.check.Trial;
import merit.verif.check.Verdict;
import merit.verif.draw.KernelGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegressCommandTest {
  private static final String SMALL = "--taus 1 --lanes 4 --acc-bits 16 --axi-bits 64";

  @TempDir Path folder;

  @Test
  void mergedShardsEqualTheWholeRun() throws IOException {
    Path whole = folder.resolve("whole");
    Path farm = folder.resolve("a farm");
    assertThat(regress("--count 7 --jobs 2 " + SMALL + " -o", whole).out()).contains("7 passed");
    regress("--count 7 --jobs 1 --shard 1/2 " + SMALL + " -o", farm);
    assertRefused(merit("regress", "--merge", farm, "-o", farm), "among them 3 to 6");
    assertThat(farm.resolve("results.xml")).doesNotExist();

    regress("--count 7 --seed 2 --shard 2/2 " + SMALL + " -o", farm);
    assertRefused(merit("regress", "--merge", farm, "-o", farm), "differ in their seed");

    regress("--count 7 --shard 2/2 " + SMALL + " -o", farm);
    assertRefused(merit("regress", "--merge", farm, farm, "-o", farm), "is there twice");
    assertThat(merit("regress", "--merge", farm, "-o", farm).status()).isZero();
    assertThat(farm.resolve("results.txt")).hasSameTextualContentAs(whole.resolve("results.txt"));
    assertThat(cycles(farm)).hasSize(7).isEqualTo(cycles(whole));
    assertThat(farm.resolve("results.xml")).content().contains("tests=\"7\" failures=\"0\"");
  }

  @Test
  void aFailureInAShardFailsTheMerge() throws IOException {
    regress("--count 1 " + SMALL + " -o", folder);
    Path file = folder.resolve("results.json");
    Files.writeString(
        file, Files.readString(file).replace("\"failure\" : \"\"", "\"failure\" : \"hang\""));
    Invocation merge = merit("regress", "--merge", file, "-o", folder);
    assertThat(merge.status()).isEqualTo(1);
    assertThat(merge.out()).contains("kernel 0: hang", "0 passed, 1 failed");
  }

  @Test
  void replaysASavedFailure() {
    BuildConfig build = BuildConfig.builder().taus(1).lanes(4).accBits(16).axiBits(64).build();
    Trial trial = new Trial(build, KernelGenerator.generate(1), Conditions.draw(1));
    SavedFailure.write(folder, new Verdict.Failed(trial, "hang", "since mended"));
    Path wave = folder.resolve("my wave.fst");
    Invocation replay = merit("regress", "--replay", folder, "--wave", wave);
    assertThat(wave.toFile()).size().isGreaterThan(10_000);
    assertThat(replay.status()).isZero();
    assertThat(replay.out()).contains(trial.compile().explain(), "does not repeat");
  }

  @ParameterizedTest
  @CsvSource({
    "--shard 0/4 -o, I from 1 to N",
    "--shard 5/4 -o, I from 1 to N",
    "--shard half -o, not 'half'",
    "--count 0 -o, --count must be from 1",
    "--jobs 0 -o, --jobs must be from 1",
    "--count 3 --builds 4 -o, --builds must be from 1 to 3",
    "--builds 2 --lanes 4 -o, takes no build option",
    "--wave, only for --replay",
    "--seed 3 --replay, --seed has no meaning with --replay",
    "--replay, failure.json: cannot read it",
    "--merge, holds no shard"
  })
  void refusesBadOptions(String options, String message) {
    assertRefused(regress(options, folder), message);
  }

  private static void assertRefused(Invocation invocation, String message) {
    assertThat(invocation.err()).contains(message);
    assertThat(invocation.status()).isEqualTo(2);
  }

  private static Invocation regress(String options, Path last) {
    return merit(
        Stream.concat(Stream.of(("regress " + options).split(" ")), Stream.of(last)).toArray());
  }

  private static List<JsonNode> cycles(Path directory) throws IOException {
    return new ObjectMapper()
        .readTree(directory.resolve("results.json").toFile())
        .findValues("cycles");
  }
}
