package merit.verif.mutation;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MutantTest {
  @Test
  void aStatementHasOneFaultForEachOperatorAndTwoForItsValue() {
    assertThat(Mutant.of("M", 7, "      if(((! a) && (b < c))) begin"))
        .extracting(Mutant::faulty)
        .containsExactlyInAnyOrder(
            "~(((! a) && (b < c)))",
            "'0",
            "((! a) || (b < c))",
            "((! a) && (b <= c))",
            "((a) && (b < c))");
    assertThat(Mutant.of("M", 7, "      count <= 3'b000;"))
        .extracting(Mutant::faulty)
        .containsExactly("~(3'b000)");
    assertThat(Mutant.of("M", 7, "      assert((a == b)); // checks_are_left_alone")).isEmpty();
  }
}
