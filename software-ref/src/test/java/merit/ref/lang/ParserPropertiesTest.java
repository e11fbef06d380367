package merit.ref.lang;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import merit.ref.BadInputException;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Statement;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class ParserPropertiesTest {
  private static final List<String> PIECES =
      List.of(KernelParserTest.LAYER.split("\\b|(?=\\W)", -1));
  private static final List<String> INTRUDERS =
      List.of("9223372036854775807", "1048576", "0", "-", "\0", "\ud83d\ude00", "\ud83d", "edge");

  @Property(tries = 3000, seed = "1")
  void aMutatedKernelParsesOrGetsAPlacedError(@ForAll Random random) {
    List<String> pieces = new ArrayList<>(PIECES);
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      List<String> from = random.nextInt(3) == 0 ? INTRUDERS : PIECES;
      String piece = random.nextInt(4) == 0 ? "" : from.get(random.nextInt(from.size()));
      pieces.set(random.nextInt(pieces.size()), piece);
    }
    assertParsesOrIsRefused(String.join("", pieces));
  }

  @Property(tries = 300, seed = "2")
  void anyTextParsesOrGetsAPlacedError(@ForAll String text) {
    assertParsesOrIsRefused("param N = " + text);
  }

  @Property(tries = 400, seed = "3")
  void printingKeepsEveryExpression(@ForAll("expressions") String expression) {
    Kernel kernel =
        KernelParser.parse(
            "k",
            "input A[2] output O[2] table T = [1, 2] parallel i < 2 { v = 1 v = %s O[i] = v }"
                .formatted(expression));
    assertThat(KernelParser.parse("k", KernelPrinter.print(kernel)).product().program())
        .extracting(Statement::value)
        .isEqualTo(kernel.product().program().stream().map(Statement::value).toList());
  }

  @Property(tries = 2000, seed = "4")
  void storesAreRefusedExactlyWhenListingThemFindsAFault(
      @ForAll @Size(4) List<@IntRange(min = -5, max = 5) Integer> strides,
      @ForAll @Size(2) List<@IntRange(min = 5, max = 20) Integer> offsets,
      @ForAll @IntRange(min = 1, max = 3) int outer,
      @ForAll @IntRange(min = 1, max = 3) int inner) {
    Set<Integer> hit = new HashSet<>();
    boolean legal = true;
    for (int n = 0; n < 2 * outer * inner; n++) {
      int store = n % 2;
      int element =
          strides.get(2 * store) * (n / 2 / inner)
              + strides.get(2 * store + 1) * (n / 2 % inner)
              + offsets.get(store);
      legal &= element >= 0 && element < 26 && hit.add(element);
    }
    String source =
        "output O[26] parallel a < %d { for b < %d { O[%d*a + %d*b + %d] = 0 O[%d*a + %d*b + %d] = 1 }}"
            .formatted(
                outer,
                inner,
                strides.get(0),
                strides.get(1),
                offsets.get(0),
                strides.get(2),
                strides.get(3),
                offsets.get(1));
    assertThat(assertParsesOrIsRefused(source)).isEqualTo(legal);
  }

  @Provide
  Arbitrary<String> expressions() {
    Arbitrary<String> forms =
        Arbitraries.of(
            "X + Y",
            "X - Y",
            "X * Y",
            "X & Y",
            "X | Y",
            "X ^ Y",
            "X == Y",
            "X < Y",
            "X >= Y",
            "(X >> 3)",
            "X / 3",
            "X % 8",
            "(X << 1)",
            "(X)",
            "-X",
            "~X",
            "abs(X)",
            "min(X, Y)",
            "X ? Y : X",
            "rescale(X, Y, X)",
            "T[X]",
            "lookup(T, X, 2)");
    Arbitrary<String> operands = Arbitraries.of("v", "i", "A[i]", "0", "7", "-3");
    return Arbitraries.recursive(
        () -> operands,
        inner ->
            Combinators.combine(forms, inner, Arbitraries.oneOf(inner, operands))
                .as((form, x, y) -> form.replace("X", x).replace("Y", y)),
        1,
        4);
  }

  private static boolean assertParsesOrIsRefused(String source) {
    Throwable thrown = catchThrowable(() -> KernelParser.parse("k", source));
    if (thrown != null) {
      assertThat(thrown).isInstanceOf(BadInputException.class);
      assertThat(thrown.getMessage()).matches("(?s)k:\\d+:\\d+: .*\\^");
    }
    return thrown == null;
  }
}
