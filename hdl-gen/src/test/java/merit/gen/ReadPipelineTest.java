package merit.gen;

import static merit.gen.PipelineBench.BUILD;
import static merit.gen.PipelineBench.LANES;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import merit.gen.tau.read.ReadPipeline;
import merit.hdl.sim.UnitBench;
import merit.ref.contract.Descriptor;
import merit.ref.contract.Layout;
import merit.ref.contract.ReadFields;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReadPipelineTest {
  private static final int ROWS = 8;
  private static final int PIECE = 4;

  /** The words of tile t are {@code words[t]}; two tiles fit at once. */
  @ParameterizedTest
  @CsvSource({"0, 1, 2, 12", "0, 0, 3, 0", "1, 2, 4, 8", "2, 4, 8, 16"})
  void streamsTilesWhileTheNextIsFilled(int hash, int c0, int c1, int c2, @TempDir Path folder) {
    ReadFields fields = Layout.READS.get(0);
    Descriptor.Builder descriptor = new Descriptor.Builder(BUILD);
    descriptor.set(fields.tiles(), 2);
    descriptor.set(fields.tileRows(), ROWS);
    descriptor.set(fields.hash(), hash);
    int[] c = {c0, c1, c2};
    for (int bit = 0; bit < c.length; bit++) {
      descriptor.set(fields.laneStride().get(bit), 2L * c[bit]);
    }
    Random random = new Random(hash + c2);
    int[][] words = new int[5][];
    Arrays.setAll(words, tile -> random.ints(ROWS * LANES, 0, 1 << 16).toArray());
    int readsPerTile = ROWS * LANES - c0 - c1 - c2;

    try (UnitBench bench =
        PipelineBench.open(folder, () -> new ReadPipeline(BUILD, 0), descriptor.build())) {
      int granted = 0;
      int filled = 0;
      int asked = 0;
      int checked = 0;
      int[] inFlight = {-1, -1};
      for (int cycle = 0; cycle < 1000 && checked < words.length * readsPerTile; cycle++) {
        granted += (int) bench.peek("tileGrant");
        assertThat(granted).isLessThanOrEqualTo(2 + checked / readsPerTile);
        boolean fills =
            filled / (ROWS * LANES) < Math.min(granted, words.length) && random.nextBoolean();
        bench.poke("pieceValid", fills);
        if (fills) {
          pokePiece(bench, words[filled / (ROWS * LANES)], filled % (ROWS * LANES));
          filled += PIECE;
        }
        boolean advances = bench.peek("port_steal") == 0;
        boolean asks = advances && bench.peek("port_available") == 1;
        int launched = advances ? inFlight[1] : -1;
        bench.poke("port_advance", advances);
        bench.poke("port_valid", asks);
        bench.poke("port_offset", 2L * (asked % readsPerTile));
        bench.poke("port_consume", asks && (asked + 1) % readsPerTile == 0);
        bench.poke("port_free", launched >= 0 && (launched + 1) % readsPerTile == 0);
        bench.tick();
        if (advances) {
          inFlight[1] = inFlight[0];
          inFlight[0] = asks ? asked++ : -1;
        }
        for (int n = 0; launched >= 0 && n < LANES; n++) {
          int address = launched % readsPerTile + (n & 1) * c0 + (n >> 1 & 1) * c1 + (n >> 2) * c2;
          assertThat(PipelineBench.word(bench, "port_words", n, 16))
              .isEqualTo(words[launched / readsPerTile][address]);
        }
        checked += launched >= 0 ? 1 : 0;
      }
      assertThat(checked).isEqualTo(words.length * readsPerTile);
    }
  }

  private static void pokePiece(UnitBench bench, int[] tile, int address) {
    bench.poke(
        "piece_data", PipelineBench.pack(Arrays.copyOfRange(tile, address, address + PIECE), 16));
    bench.poke("piece_part", address / PIECE);
    bench.poke("piece_to", 2 * PIECE);
    bench.poke("piece_commit", address + PIECE == tile.length);
  }
}
