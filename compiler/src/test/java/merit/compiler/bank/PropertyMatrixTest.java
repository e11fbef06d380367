package merit.compiler.bank;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PropertyMatrixTest {
  @Test
  void papersH() {
    assertThat(PropertyMatrix.of(3, 1, 6, 12)).hasToString("100 x10 xx1");
  }

  @Test
  void papersH1ReducesAndH2DoesNot() {
    assertThat(PropertyMatrix.parse("100", "x10", "xx1").reducesToIdentity()).isTrue();
    assertThat(PropertyMatrix.parse("10x", "x10", "0x1").reducesToIdentity()).isFalse();
  }

  @Test
  void papersRxh() {
    PropertyMatrix h = PropertyMatrix.of(4, 4, 8, 3);
    assertThat(h).hasToString("001 00x 10x x1x");
    PropertyMatrix hashed = h.premultiply(0b0001, 0b0110, 0b1100).premultiply(0b010, 0b100, 0b001);
    assertThat(hashed).hasToString("10x x1x 001");
    assertThat(hashed.reducesToIdentity()).isTrue();
    assertThat(hashed.routes(0b111)).isTrue();
    assertThat(new BankHash(3, 0).routes(1, new int[] {4, 8, 3})).isFalse();
  }

  @Test
  void freedomFromConflictsIsNotEnough() {
    BankHash plain = new BankHash(3, 0);
    assertThat(PropertyMatrix.of(3, 1, 2, 6).reducesToIdentity()).isFalse();
    assertThat(plain.routes(1, new int[] {1, 2, 12})).isTrue();
    assertThat(PropertyMatrix.of(3, 2, 1, 4).reducesToIdentity()).isTrue();
    assertThat(plain.routes(1, new int[] {2, 1, 4})).isFalse();
    assertThat(networkDelivers(plain, 1, new int[] {2, 1, 4})).isFalse();
  }

  @Test
  void overlappingWindowsRoute() {
    assertThat(new BankHash(5, 0).routes(1, new int[] {1, 2, 4, 1, 2})).isTrue();
    assertThat(new BankHash(5, 0).routes(1, new int[] {1, 1, 2, 4, 48})).isTrue();
    assertThat(new BankHash(5, 0).routes(1, new int[] {1, 1, 2, 4, 32})).isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theHashServesItsStride(int k) {
    int[] c = IntStream.range(0, 5).map(i -> 1 << (k + i)).toArray();
    assertThat(new BankHash(5, 0).routes(1, c)).isFalse();
    assertThat(new BankHash(5, k).routes(1, c)).isTrue();
    assertThat(networkDelivers(new BankHash(5, k), 1, c)).isTrue();
    assertThat(IntStream.range(160, 192).map(new BankHash(5, k)::bank)).doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4})
  void whateverTheMatrixAcceptsTheNetworkDelivers(int wordBytes) {
    int accepted = 0;
    for (int k = 0; k <= 3; k++) {
      BankHash hash = new BankHash(3, k);
      for (int n = 0; n < 40 * 40 * 40; n++) {
        int[] c = {n % 40 - 7, n / 40 % 40 - 7, n / 1600 - 7};
        if (hash.routes(wordBytes, c)) {
          accepted++;
          assertThat(networkDelivers(hash, wordBytes, c))
              .as("%s %s", hash, Arrays.toString(c))
              .isTrue();
        }
      }
    }
    assertThat(accepted).isGreaterThan(1000);
  }

  @Property(seed = "1", tries = 200)
  void aFoundLayoutHoldsTheBoxAndRoutes(
      @ForAll @IntRange(min = 0, max = 5) int rowBits,
      @ForAll @IntRange(min = 0, max = 3) int strideBits,
      @ForAll @IntRange(min = 0, max = 40) int halo) {
    List<BankLayout.LaneStep> lanes =
        IntStream.range(0, 5)
            .mapToObj(
                i ->
                    i < rowBits
                        ? new BankLayout.LaneStep(0, 1 << (strideBits + i))
                        : new BankLayout.LaneStep(1, 1 << (i - rowBits)))
            .toList();
    int[] lengths = {(1 << (strideBits + rowBits)) + halo, 32 >> rowBits};
    BankLayout layout =
        BankLayout.find(lengths, lanes, 3, new BankLayout.Sizes(2, 2, 2, 16384)).orElseThrow();
    assertThat(layout.pitches().get(1)).isGreaterThanOrEqualTo(2 * lengths[0]);
    assertThat(
            networkDelivers(
                layout.hash(), 2, layout.laneStrides().stream().mapToInt(c -> c).toArray()))
        .isTrue();
  }

  /** Follows each lane's path from its bank, at every base, and looks for two words in one node. */
  private static boolean networkDelivers(BankHash hash, int wordBytes, int[] c) {
    for (int base = 0; base < wordBytes << (c.length + hash.k()); base++) {
      for (int routed = 1; routed <= c.length; routed++) {
        Map<Integer, Integer> wordInNode = new HashMap<>();
        for (int lane = 0; lane < 1 << c.length; lane++) {
          int address = base;
          for (int i = 0; i < c.length; i++) {
            address += (lane >> i & 1) * c[i];
          }
          address = Math.floorDiv(address, wordBytes);
          int node = (lane >> routed << routed) + hash.bank(address) % (1 << routed);
          Integer other = wordInNode.put(node, address);
          if (other != null && other != address) {
            return false;
          }
        }
      }
    }
    return true;
  }
}
