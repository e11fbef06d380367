package merit.hdl.blocks;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Logic.each;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import merit.hdl.core.Component;
import merit.hdl.core.Elaboration;
import merit.hdl.core.Logic;
import merit.hdl.core.Rtl;
import merit.hdl.core.Sig;
import merit.hdl.sim.UnitBench;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetworksTest {
  private static final int LANES = 8;
  private static final int ROW_BITS = 4;

  @TempDir Path folder;
  private final Random random = new Random(7);

  /** A router and the butterfly that it sets, and beside them a butterfly that rotates. */
  private static final class Networks extends Component {
    final List<Sig> address = each(LANES, n -> input("address" + n, 3 + ROW_BITS));
    final List<Sig> in = each(LANES, n -> input("in" + n, 16));
    final Sig amount = input("amount", 3);
    final List<Sig> row = each(LANES, n -> output("row" + n, ROW_BITS));
    final List<Sig> out = each(LANES, n -> output("out" + n, 16));
    final List<Sig> rotated = each(LANES, n -> output("rotated" + n, 16));
    final Sig wanted = output("wanted", LANES);
    final Sig checking = input("checking", 1);

    Networks() {
      super("Networks", "Test.");
    }

    @Override
    protected void build() {
      ButterflyRouter router = instance("router", () -> new ButterflyRouter(LANES, ROW_BITS));
      Butterfly butterfly = instance("butterfly", () -> new Butterfly(LANES, 16));
      List<Sig> planes = Logic.each(3 + ROW_BITS, bit -> Planes.at(address, bit));
      connect(router.laneBank, planes.subList(0, 3));
      connect(router.laneRow, planes.subList(3, planes.size()));
      connect(row, Logic.each(LANES, bank -> Planes.at(router.bankRow, bank)));
      wanted.set(router.bankWanted);
      router.inUse.set(checking);
      connect(butterfly.swap, router.swap);
      connect(butterfly.in, in);
      connect(out, butterfly.out);
      connect(rotated, Butterfly.rotate("rotator", in, amount));
    }
  }

  private UnitBench open(Supplier<Component> top) {
    Rtl rtl = Elaboration.of("", top);
    rtl.writeTo(folder);
    return UnitBench.open(folder, rtl.top());
  }

  private int[] pokeWords(UnitBench bench) {
    int[] words = random.ints(LANES, 0, 1 << 16).toArray();
    for (int n = 0; n < LANES; n++) {
      bench.poke("in" + n, words[n]);
    }
    return words;
  }

  private static int[] pokeAddresses(UnitBench bench, int base, int[] c) {
    int[] addresses = new int[LANES];
    for (int n = 0; n < LANES; n++) {
      addresses[n] = base + (n & 1) * c[0] + (n >> 1 & 1) * c[1] + (n >> 2) * c[2];
      bench.poke("address" + n, addresses[n]);
    }
    bench.eval();
    return addresses;
  }

  @Test
  void butterflyDeliversBroadcastsAndRotates() {
    int[][] routable = {
      {1, 2, 4}, {1, 2, 12}, {1, 6, 12}, {0, 0, 0}, {0, 1, 2}, {3, 0, 2}, {1, 2, 1}, {-1, -2, -4}
    };
    try (UnitBench bench = open(Networks::new)) {
      bench.reset();
      bench.poke("checking", 1);
      for (int[] c : routable) {
        for (int base = 8; base < 24; base++) {
          int[] words = pokeWords(bench);
          bench.poke("amount", base % LANES);
          int[] addresses = pokeAddresses(bench, base, c);
          bench.tick();
          long banks = 0;
          for (int n = 0; n < LANES; n++) {
            int bank = addresses[n] % LANES;
            banks |= 1L << bank;
            assertThat(bench.peek("out" + n)).isEqualTo(words[bank]);
            assertThat(bench.peek("row" + bank)).isEqualTo(addresses[n] / LANES);
            assertThat(bench.peek("rotated" + n)).isEqualTo(words[(n + base) % LANES]);
          }
          assertThat(bench.peek("wanted")).isEqualTo(banks);
        }
      }
    }
  }

  /** The first has a bank conflict. The second has none, and still two words need one node. */
  @ParameterizedTest
  @CsvSource({"1, 2, 6", "2, 1, 4"})
  void aBlockedRouteFailsItsAssertion(int c0, int c1, int c2) {
    try (UnitBench bench = open(Networks::new)) {
      bench.reset();
      bench.poke("checking", 1);
      pokeAddresses(bench, 0, new int[] {c0, c1, c2});
      assertThatThrownBy(bench::tick).hasMessageContaining("two different words met in one node");
    }
  }

  @Test
  void omegaFlipsAndRotatesPositions() {
    try (UnitBench bench = open(() -> new Omega(LANES, 32, 16, 3))) {
      for (int hash = 0; hash <= 3; hash++) {
        for (int flip = 0; flip < 1 << hash; flip++) {
          int[] words = random.ints(LANES, 0, 1 << 16).toArray();
          bench.poke(
              "inWords",
              IntStream.range(0, LANES)
                  .mapToObj(n -> BigInteger.valueOf(words[n]).shiftLeft(16 * n))
                  .reduce(BigInteger.ZERO, BigInteger::or));
          bench.poke("hash", hash);
          bench.poke("flip", flip);
          bench.eval();
          for (int position = 0; position < 32; position++) {
            int flipped = position ^ flip;
            int bank = (flipped >> hash | flipped << (5 - hash)) % 32;
            assertThat(bench.peekBig("outWords").shiftRight(16 * bank).intValue() & 0xFFFF)
                .isEqualTo(words[position % LANES]);
          }
        }
      }
    }
  }
}
