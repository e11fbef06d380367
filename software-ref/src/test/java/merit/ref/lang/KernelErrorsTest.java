package merit.ref.lang;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import merit.ref.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In each source, {@code @} marks where the error must point. */
class KernelErrorsTest {
  private static final String NEST =
      "input A[8], M[8, 8], P[8] pad 0 output O[8] table T = [1, 2], U = [1, 2], V = [1, 2]"
          + " parallel i < 4 { %s }";

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          O[i] = A[@i + 5];                       runs from 5 to 8 and leaves 'A'
          O[i] = A[@2 - i];                       runs from -1 to 2
          O[@3*i] = 0;                            runs from 0 to 9 and leaves 'O'
          @O[0] = i;                              do not use the index 'i'
          for k < 2 { @O[i] = k };                do not use the index 'k'
          for k < 2 { O[@i + k] = k };            give this subscript the value 1
          O[2*i] = 1 @O[i + 3] = 2;               also writes O[4]
          O[i] = M[i, @i];                        'i' is in two subscripts
          O[i] = @M[i];                           takes 2 subscripts, not 1
          O[i] = A[i @* i];                       a sum of a constant and of indices
          O[i] = A[i @/ 3];                       3 does not divide 4
          O[i] = A[(i + 1) @/ 2];                 can divide only an index itself
          O[i] = A[i @% -2];                      by a positive constant
          O[i] = A[2 @/ i];                       a sum of a constant and of indices
          O[i] = A[i @% 0];                       division by zero
          O[i] = M[i, @i / 2];                    is in two subscripts
          @O[i / 2] = 0;                          hits an element twice
          O[i] = A[@min(i, 2)];                   'pad edge'
          O[i] = A[@A[i]];                        cannot depend on data
          v = i O[i] = A[@v];                     a variable counts as data
          O[i] = P[@1000000000*i];                highest value 3000000000
          O[i] = @O[i];                           only an input or a temp can be read
          @A[i] = 1;                              only an output or a temp can be stored to
          O[i] @+= 1;                             write-only
          @i = 1;                                 only a variable can be assigned
          @v += 1;                                not declared or assigned
          for k < 2 { w = @v  v = 1 };            not declared or assigned
          for k < 2 { } O[i] = @k;                visible only inside its 'for'
          for k < 2 { } @for j < 2 { };           at most one 'for'
          for @i < 2 { };                         already an index
          for k < @i { };                         a constant is needed
          for k < @0 { };                         from 1 to 1048576, not 0
          O[i] = i >> @32;                        from 0 to 31, not 32
          O[i] = 1 << @i;                         a constant is needed
          O[i] = lookup(T, i, @16);               from 0 to 15, not 16
          O[i] = lookup(@A, i, 1);                name of a table
          O[i] = @mx(i, 1);                       did you mean 'max'?
          O[i] = @min(i);                         write min(a, b)
          O[i] = i / @0;                          from 1 to 32767, not 0
          O[i] = i % @32768;                      from 1 to 32767, not 32768
          O[i] = 8 / @i;                          multiply by its reciprocal
          O[i] = M[i]@[i];                        as in I[y, x]
          v = 1 v @*= 2;                          write v = v * e
          @while (1) { };                         a loop has a fixed length
          @int v = 0;                             is all that declares it
          for @(k = 0) { };                       as in for ky < 3
          O[i] = @clamp(i, 0, 1);                 min(max(x, low), high)
          O[i] = @0xFF;                           write 255
          O[i] = @2.0f;                           write 2
          O[i] = i @&& 1;                         use & on comparisons
          O[i] = @0.5;                            not a whole decimal number
          O[i] = 1 @\u2212 i;                     U+2212 (MINUS SIGN)
          O[i] = @99999999999999999999;           does not fit 64 bits
          O[i] = A[0] + A[1] + A[i] + A[2*i] + P[0] + @P[i] + P[-i];  `4 different reads; this one has 6`
          O[i] = @T[i, 1];                        a table takes 1 subscript, not 2
          O[i] = @rescale(i, 1);                  write rescale(x, multiplier, shift)
          """)
  void inTheNest(String body, String message) {
    assertError(NEST.formatted(body), message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          @ | found the end of the file
          @ouput O[1] | did you mean 'output'?
          param N = 1 @/ 0 | division by zero
          param N = 4000000000 @* 4000000000 | does not fit 64 bits
          param N = 1, @N = 2 | already a param
          input @A[1, 1, 1, 1, 1, 1, 1] | at most 6 axes (its rank); this one has 7
          input A[@1048577] | from 1 to 1048576, not 1048577
          input A[2] pad @32768 | from -32768 to 32767
          input A[2] pad @egde | a constant or 'edge'
          output O[2] @pad 0 | only an input
          table @T = [1] | from 2 to 256 entries, not 1
          input A[2] uint8 pad @-1 | a pad of uint8 must be from 0 to 255
          input A[2] int8 pad @128 | from -128 to 127
          input A[2] pad 0 @int8 | comes before its pad
          input A[2] @uint16 | not one of the types int8, uint8, int16, int32
          input @B[16384, 16384] output O[1] parallel i<1 { O[i] = 0 } | 268435457 elements in all; the limit is 268435456
          @parallel i < 2 { } | stores nothing
          output O[1] parallel i < 1 { O[i] = 0 } @x | expected the end of the file
          output O[1] parallel i < 1 { O[i] = 0@ | found the end of the file
          parallel a<1, b<1, c<1, d<1, e<1, f<1, @g<1, h<1 { } | 6 parallel indices; this one has 8
          parallel p<1 { for a<1, b<1, c<1 { for d<1, e<1, f<1, @g<1 {} } } | this one has 7
          output O[3], P[1] parallel i<1 { O[0] = 0 P[0] = 0 @O[i+2] = 0 } | 2 different stores; this one has 3
          input A[99] output O[99] @parallel i<99 { O[i] = A[i/9] + A[i/11] } | takes 99 copies
          param N=1048576 @parallel i<N { for a<N, b<N, c<N {} } | the limit is 2^63 - 1
          """)
  void inTheWholeFile(String source, String message) {
    assertError(source, message);
  }

  @Test
  void tapsAreLimitedForEachRead() {
    String taps = IntStream.range(0, 49).mapToObj(n -> "P[i + " + n + "] + ").collect(joining());
    assertThat(
            KernelParser.parse("k", NEST.formatted("O[i] = A[i] + " + taps + "A[i + 1]"))
                .readGroups())
        .containsExactly(List.of(0, 50), IntStream.range(1, 50).boxed().toList());
    assertError(
        NEST.formatted("O[i] = " + taps + "@P[i - 1]"), "49 taps of one read; this one has 50");
  }

  @Test
  void tapsAreLimitedForEachStore() {
    String kernel = "output O[4, 17] parallel i < 4 { %s }";
    String taps = IntStream.range(0, 16).mapToObj(n -> "O[i, " + n + "] = i ").collect(joining());
    assertThat(KernelParser.parse("k", kernel.formatted(taps)).storeGroups()).hasSize(1);
    assertError(kernel.formatted(taps + "@O[i, 16] = 0"), "16 taps of one store; this one has 17");
  }

  /** The form is cut out of the message itself, so advice that stops working fails here. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          if (I[y, x] > 10 && I[y, x] < 200) { }  @ as in (O.*?0);      @ %s
          O[y, x] = a && b                        @ as in (.*)          @ O[y, x] = %s
          O[y, x] = a || b                        @ as in (.*)          @ O[y, x] = %s
          O[y, x] = 0.299 * x                     @ about (.*)          @ O[y, x] = %s
          O[y, x] = x * .001                      @ about (.*)          @ O[y, x] = %s
          O[y, x] = a / b                         @ about (.*)          @ O[y, x] = %s
          O[y, x] = a >> b                        @ use (rescale.*?\\))  @ s = 1 O[y, x] = %s
          O[y, x] = A[I[y, x]]                    @ each place: (.*)    @ e = I[y, x] %s O[y, x] = v
          Hs[I[y, x]] += 1                        @ histogram is (.*)   @ O[y, x] = 0 } %s parallel i < 1 { Z[i] = 0
          O[y, x] = A[(x + 1) / 2]                @ as (i / 2 . i . 2)  @ for i < 4 { a += A[%s] } O[y, x] = a
          """)
  void adviceShowsAFormThatWorks(String refused, String form, String use) {
    String kernel =
        "param H = 4, W = 4, N = 8 input I[H, W], A[N] output O[H, W], Hs[256], Z[1]"
            + " table R = [0, 16384] parallel y < H, x < W { a = 1 b = 2 %s }";
    String message =
        catchThrowable(() -> KernelParser.parse("k", kernel.formatted(refused))).getMessage();
    Matcher advice = Pattern.compile(form).matcher(message);
    assertThat(advice.find()).as(message).isTrue();
    String mended = kernel.formatted(use.formatted(advice.group(1)));
    assertThat(KernelParser.pipeline("k", mended, Map.of()).nests()).isNotEmpty();
  }

  @Test
  void onlyIndexedTablesMayBeLong() {
    String kernel = "output O[1] table %sT = [0%s] parallel i < 1 { O[i] = %s }";
    assertThat(KernelParser.parse("k", kernel.formatted("", ", 1".repeat(255), "T[i]")).tables())
        .hasSize(1);
    assertError(kernel.formatted("@", ", 1".repeat(256), "T[i]"), "to 256 entries, not 257");
    assertError(
        kernel.formatted("", ", 1".repeat(33), "T[i] + lookup(@T, i, 0)"),
        "at most 33 entries; this one has 34");
  }

  @Test
  void tooManyTables() {
    assertError(
        NEST.formatted("O[i] = lookup(T, lookup(U, lookup(@V, i, 0), 0), 0)"),
        "at most 2 tables; this one has 3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"(", "-", "1+", "abs(", "A[", "1?1:", "1 for k%d < 1 { v = "})
  void veryDeepNesting(String opener) {
    StringBuilder deep = new StringBuilder("v = ");
    for (int level = 0; level < 40_000; level++) {
      deep.append(opener.replace("%d", Integer.toString(level)));
    }
    assertThatThrownBy(() -> KernelParser.parse("k", NEST.formatted(deep)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("nests more than 200 deep")
        .satisfies(error -> assertThat(error.getMessage()).hasSizeLessThan(500));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "output O[16384, 16384] parallel y<8192, x<8192, v<2, u<2 { O[2*y + v, 2*x + u] = 0 }",
        "output O[256, 1048576] parallel c<256, a<2, b<524000 { O[c, 3*a + 2*b] = 0 }",
        "output O[256, 1048576] parallel c<256, x<524288 { O[c, 2*x] = 0 O[255 - c, 2*x + 1] = 1 }",
        "output O[4] parallel i<4, one<1 { for k<1 { O[i] = k } }",
        "input input[2] output output[2] parallel pad<2 { max = input[pad] output[pad] = max }",
        "param int8 = 2 input uint8[int8] int8 pad int8 output int32[2] int32"
            + " parallel int16 < 2 { rescale = uint8[int16] int32[int16] = rescale(rescale, 1, 1) }",
      })
  void accepted(String source) {
    assertThat(KernelParser.parse("k", source).stores()).isNotEmpty();
  }

  private static void assertError(String marked, String message) {
    assertThatThrownBy(() -> KernelParser.parse("k", marked.replace("@", "")))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("k:1:" + (marked.indexOf('@') + 1) + ": ")
        .hasMessageContaining(message);
  }
}
