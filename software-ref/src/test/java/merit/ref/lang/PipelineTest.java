package merit.ref.lang;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import merit.ref.BadInputException;
import merit.ref.golden.GoldenModel;
import merit.ref.golden.GoldenResult;
import merit.ref.golden.Warning;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Pipeline;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files of several nests. */
class PipelineTest {
  private static final Path EXAMPLES = Path.of(System.getProperty("merit.root"), "examples");
  private static final String DECLARATIONS = "input A[4] temp T[4] pad 0 output O[4] ";

  @ParameterizedTest
  @ValueSource(strings = {"separable", "integral"})
  void theOneFileFormEqualsTheTwoPasses(String name) {
    Pipeline both =
        KernelParser.pipeline(EXAMPLES.resolve("pipelines/" + name + ".merit"), Map.of());
    Map<String, Tensor> inputs = new HashMap<>();
    both.inputs().forEach(in -> inputs.put(in.name(), Tensor.random(in.shape(), in.rank())));
    Tensor result = GoldenModel.run(both, 16, inputs).output("O");
    for (String pass : List.of("_rows", "_columns")) {
      Kernel kernel = KernelParser.parse(EXAMPLES.resolve(name + pass + ".merit"), Map.of());
      inputs.put("I", GoldenModel.run(kernel, 16, inputs).output("O"));
    }
    assertThat(result).isEqualTo(inputs.get("I"));
  }

  @Test
  void aTempSaturatesAndPadsAndAViewReshapes() {
    String text =
        """
        input A[4] temp T[4] uint8 pad 7
        view V[2, 2] of T pad edge
        output O[3, 4]
        parallel i < 2 { v = A[i]; T[i] = v }
        parallel v < 2 { V[1, v] = A[3 - v] }
        parallel i < 4 { O[0, i] = T[i + 1] }
        parallel i < 4 { O[2, i] = V[i - 1, 1] }
        """;
    Tensor data = Tensor.of(List.of(4), ElementType.INT16, -5, 300, 20, 10);
    GoldenResult result =
        GoldenModel.run(KernelParser.pipeline("k", text, Map.of()), 32, Map.of("A", data));
    assertThat(result.output("O").values())
        .containsExactly(255, 10, 20, 7, 0, 0, 0, 0, 255, 255, 20, 20);
    assertThat(result.warnings())
        .extracting(Warning::message)
        .containsExactly("k:4:28: warning: the store saturated to uint8 2 times");
  }

  @Test
  void theLimitOnElementsHoldsForEachNest() {
    String text =
        """
        input A[8192, 16384] temp T[8192, 16384] output O[8192, 16384]
        parallel y < 8192, x < 16384 { T[y, x] = A[y, x] }
        parallel y < 8192, x < 16384 { O[y, x] = T[y, x] %s }
        """;
    assertThat(KernelParser.pipeline("k", text.formatted(""), Map.of()).nests()).hasSize(2);
    assertThatThrownBy(() -> KernelParser.pipeline("k", text.formatted("+ A[y, x]"), Map.of()))
        .hasMessageContaining("the limit is 268435456");
  }

  /** The error must point at the {@code @}. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          parallel i < 4 { @O[i] = T[i] } parallel i < 4 { T[i] = 1 }       | no earlier nest stores it
          parallel i < 4 { T[i] = 1; @O[i] = T[i] }                         | no earlier nest stores it
          parallel i < 2 { T[2*i] = 1 } parallel i < 4 { @O[i] = T[0] }     | but T[1] is not
          parallel i < 4 { T[i] = 1 } parallel i < 1 { @T[3] = 2 }          | also writes T[3]
          parallel i < 3 { O[i] = 1 } parallel i < 2 { @O[3 - i] = 2 }      | also writes O[2]
          parallel i < 4 { T[@i + 1] = 1 }                                  | leaves 'T'
          parallel i < 4 { v = 1; T[i] = v } parallel i < 4 { O[i] = @v }   | not declared
          parallel i < 4 { O[i] = 1 } parallel i < 4 { T[i] = @O[i] }       | only an input or a temp
          parallel i < 4 { T[i] = 1 } @temp U[4]                            | before the first parallel
          view @V[5] of T parallel i < 4 { O[i] = 1 }                       | 5 elements, but 'T' has 4
          view V[2, 2] of O parallel i < 4 { O[i] = @V[0, 0] }              | only an input or a temp
          view V[2, 2] of O parallel i < 2 { O[i + 1] = 1; @V[1, i] = 2 }   | also writes V[1, 0]
          """)
  void refuses(String nests, String cause) {
    String text = DECLARATIONS + nests;
    assertThatThrownBy(() -> KernelParser.pipeline("k", text.replace("@", ""), Map.of()))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("k:1:" + (text.indexOf('@') + 1) + ":")
        .hasMessageContaining(cause);
  }

  @Test
  void whereOneKernelIsNeededSeveralAreRefused() {
    String text = DECLARATIONS + "parallel i < 4 { T[i] = A[i] } parallel i < 4 { O[i] = T[i] }";
    assertThatThrownBy(() -> KernelParser.parse("k", text)).hasMessageContaining("several nests");
  }
}
