package merit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;
import merit.ref.tensor.TensorFiles;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunCommandTest {
  @TempDir Path directory;
  private Path kernel;
  private Path output;

  @BeforeEach
  void writeKernel() throws IOException {
    output = directory.resolve("a=b c.npy");
    kernel =
        Files.writeString(
            directory.resolve("square.merit"),
            "param N = 40 input A[N] output O[N]\nparallel i < N { O[i] = A[i] * A[i] }");
  }

  @Test
  void filesParamsAndTheBuildReachTheEngine() throws IOException {
    Path input = directory.resolve("in.png");
    Path config = Files.writeString(directory.resolve("c.json"), "{\"accBits\": 16, \"taus\": 9}");
    Path report = directory.resolve("report.json");
    TensorFiles.write(input, new Tensor(List.of(2), new short[] {7, 300}));
    Invocation run =
        golden(
            "-D",
            "N=2",
            "--input",
            "A=" + input,
            "--output",
            "O=" + output,
            "--config",
            config,
            "--taus",
            3,
            "--report",
            report);

    assertThat(run.status()).isZero();
    assertThat(TensorFiles.read(output).data()).containsExactly(49, 24464);
    assertThat(run.err()).isEqualTo(kernel + ":2:18: warning: a value wrapped to 16 bits once\n");
    JsonNode figures = new ObjectMapper().readTree(report.toFile());
    assertThat(figures.get("alus").asInt()).isEqualTo(96);
    assertThat(figures.get("operations").asInt()).isEqualTo(2);
    assertThat(figures.get("cycles").isNull()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"INT8, |i1, 127", "UINT8, |u1, 255", "INT16, <i2, 32767", "INT32, <i4, 65025"})
  void anOutputHasItsDeclaredType(ElementType type, String code, int largest) throws IOException {
    Path input = directory.resolve("in.png");
    TensorFiles.write(input, Tensor.of(List.of(3), ElementType.UINT8, 0, 11, 255));
    Files.writeString(
        kernel,
        "input A[3] uint8 output O[3] %s parallel i < 3 { O[i] = A[i] * A[i] }".formatted(type));
    assertThat(golden("--input", "A=" + input, "--output", "O=" + output).out())
        .contains("from 0 to " + largest);
    assertThat(Files.readString(output, StandardCharsets.ISO_8859_1))
        .contains("'" + code + "'")
        .hasSize(128 + 3 * type.bytes());
    assertThat(TensorFiles.read(output, type).values()).containsExactly(0, 121, largest);
  }

  @Test
  void valuesThatDoNotFitAreRefused() throws IOException {
    Path input = directory.resolve("in.npy");
    Files.writeString(
        kernel, "input A[2] int8 output O[2] int32 parallel i < 2 { O[i] = A[i] << 16 }");
    TensorFiles.write(input, Tensor.of(List.of(2), ElementType.UINT8, 127, 128));
    assertThat(golden("--input", "A=" + input).err())
        .contains("element [1] is 128, which does not fit int8 (-128 to 127)");
    TensorFiles.write(input, Tensor.of(List.of(2), ElementType.INT32, 0, 1));
    assertThat(golden("--input", "A=" + input, "--output", "O=" + directory.resolve("o.png")).err())
        .contains("element [1] is 65536, and a PNG holds no value over 65535");
    assertThat(directory.resolve("o.png")).doesNotExist();
  }

  @Test
  void aMissingInputIsRandomAndFollowsTheSeed() {
    assertThat(golden().out()).contains("A[40]: not given, so random data with seed 1");
    assertThat(withSeed(5)).isEqualTo(withSeed(5)).isNotEqualTo(withSeed(6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          -D N=0                 | square.merit:1:22: the length of an axis must be from 1
          -D N=two               | 'two' is not a whole number
          -D N=1 -D N=2          | -D N is given twice
          -D N                   | -D takes NAME=NUMBER
          --input a=x.npy        | did you mean 'A'?
          --input A=missing.npy  | missing.npy: cannot read it: no such file
          --output A=x.npy       | no such tensor among [O]
          --report .             | it is a directory
          --lanes 5              | --lanes must be a power of two
          --sram triple          | --sram must be single or dual
          --tuas 2               | Unknown option
          """)
  void badInputIsStatusTwoAndWritesNothing(String arguments, String message) {
    Invocation run =
        golden((Object[]) (arguments + " --output O=" + directory + "/o").split(" ", -1));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message).doesNotContain("Exception", "\tat ");
    assertThat(directory.toFile().list()).containsExactly("square.merit");
  }

  @Test
  void helpIsStatusZeroAndNoCommandIsStatusTwo() {
    assertThat(Invocation.merit("run", "--help").out()).contains("--psum-words", "--input");
    assertThat(Invocation.merit("--help").status()).isZero();
    assertThat(Invocation.merit().status()).isEqualTo(2);
  }

  private Tensor withSeed(int seed) {
    golden("--seed", seed, "--output", "O=" + output);
    return TensorFiles.read(output);
  }

  private Invocation golden(Object... arguments) {
    return Invocation.merit(
        Stream.concat(Stream.of("run", kernel, "--engine", "golden"), Stream.of(arguments))
            .toArray());
  }
}
