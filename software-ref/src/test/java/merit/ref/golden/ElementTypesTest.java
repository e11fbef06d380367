package merit.ref.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import merit.ref.BadInputException;
import merit.ref.kernel.Kernel;
import merit.ref.lang.KernelParser;
import merit.ref.lang.KernelPrinter;
import merit.ref.tensor.ElementType;
import merit.ref.tensor.Tensor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ElementTypesTest {
  /** The last element is the pad. */
  @ParameterizedTest
  @CsvSource({
    "INT8, INT32, 32, -128 127 -3, -128 127 -3, ''",
    "UINT8, INT16, 16, 128 255 200, 128 255 200, ''",
    "UINT8, INT8, 32, 127 128 255, 127 127 127, saturated to int8 2 times",
    "INT16, UINT8, 32, -1 200 256, 0 200 255, saturated to uint8 2 times",
    "INT32, INT32, 32, -2147483648 2147483647 70000, -2147483648 2147483647 70000, ''",
    "INT32, INT16, 32, -70000 5 70000, -32768 5 32767, saturated to int16 2 times",
    "INT32, INT32, 16, 65537 5 40000, 1 5 -25536, wrapped to 16 bits 2 times",
    "INT32, INT32, 20, 524287 524288 -1, 524287 -524288 -1, wrapped to 20 bits once"
  })
  void readsWrapAndStoresSaturate(
      ElementType from, ElementType to, int bits, String given, String stored, String warning) {
    int[] in = numbers(given);
    Kernel written =
        KernelParser.parse(
            "k",
            "input A[2] %s pad %d output O[3] %s parallel i < 3 { O[i] = A[i] }"
                .formatted(from, in[2], to));
    Kernel printed = KernelParser.parse("k", KernelPrinter.print(written));
    GoldenResult result =
        GoldenModel.run(printed, bits, Map.of("A", Tensor.of(List.of(2), from, in[0], in[1])));
    assertThat(result.output("O")).isEqualTo(Tensor.of(List.of(3), to, numbers(stored)));
    assertThat(result.warnings())
        .hasSize(warning.isEmpty() ? 0 : 1)
        .allMatch(w -> w.message().endsWith(warning));
  }

  @Test
  void anInputOfAnotherTypeIsConvertedIfItFits() {
    Kernel kernel =
        KernelParser.parse("k", "input A[2] uint8 output O[2] parallel i < 2 { O[i] = A[i] }");
    Tensor input = new Tensor(List.of(2), new short[] {0, 255});
    assertThat(GoldenModel.run(kernel, 32, Map.of("A", input)).output("O")).isEqualTo(input);
    input.data()[1] = 256;
    assertThatThrownBy(() -> GoldenModel.run(kernel, 32, Map.of("A", input)))
        .isInstanceOf(BadInputException.class)
        .hasMessage("in the data for 'A', element [1] is 256, which does not fit uint8 (0 to 255)");
  }

  @ParameterizedTest
  @CsvSource({
    "INT8, -2 1, fe01",
    "UINT8, 254 1, fe01",
    "INT16, -2 258, feff0201",
    "INT32, -2 66051, feffffff03020100"
  })
  void bytesArePackedAndLittleEndian(ElementType type, String values, String hex) {
    Tensor tensor = Tensor.of(List.of(2), type, numbers(values));
    assertThat(HexFormat.of().formatHex(tensor.toBytes())).isEqualTo(hex);
    assertThat(Tensor.fromBytes(List.of(2), type, tensor.toBytes()).values())
        .isEqualTo(numbers(values));
  }

  private static int[] numbers(String text) {
    return Arrays.stream(text.split(" ", -1)).mapToInt(Integer::parseInt).toArray();
  }
}
