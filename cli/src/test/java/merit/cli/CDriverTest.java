package merit.cli;

import static merit.cli.Invocation.example;
import static merit.cli.Invocation.merit;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import merit.hdl.sim.Tool;
import merit.verif.cosim.HostProgram;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code generate} and {@code compile} write, as a C programmer uses it. */
class CDriverTest {
  @TempDir static Path temporary;
  static Path folder;

  @BeforeAll
  static void generateAndCompile() {
    folder = temporary.resolve("my soc");
    assertThat(merit("generate", "--taus=3", "--lanes=4", "-o", folder).status()).isZero();
    Path config = folder.resolve("config.json");
    assertThat(merit("compile", example("gemm"), "--config", config, "-o", folder).err()).isEmpty();
    assertThat(merit("compile", example("gemm"), "--name=other", "-o", folder).err()).isEmpty();
  }

  @Test
  void theExampleMultipliesOnTheRtl() {
    assertThat(run(example("gemm").resolveSibling("c/gemm_host.c")))
        .startsWith("2145 of 2145 elements are right")
        .contains("on 12 ALUs");
  }

  @Test
  void theDriverNamesEveryFault() throws URISyntaxException {
    Path source = Path.of(CDriverTest.class.getResource("driver_checks.c").toURI());
    assertThat(run(source, "gemm.bin")).isEqualTo("all checks passed\n");
  }

  @Test
  void theDriverIsStrictC99AndNeedsNoLibrary() {
    String flags = "-std=c99 -ffreestanding -Os -Wall -Wextra -Wpedantic -Wconversion -Werror";
    new Tool("gcc", "gcc").run(folder, List.of((flags + " -c merit_driver.c").split(" ")));
    assertThat(new Tool("nm", "binutils").run(folder, List.of("merit_driver.o")))
        .contains(" T merit_load")
        .doesNotContainPattern(" [UBbDd] ");
  }

  private static String run(Path source, String... arguments) {
    Path program = folder.resolve("host");
    HostProgram.link(folder, List.of(source), program);
    return new Tool(program.toString(), "").run(folder, List.of(arguments));
  }
}
