package merit.verif.regression;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.BuildConfig.Sram;
import merit.ref.contract.Feature;
import merit.ref.contract.Layout;

/**
 * Seeded builds. Each choice is dealt from a shuffled deck, so a few builds already vary in all.
 */
public final class BuildDrawer {
  private record Size(int lanes, int minTaus, int maxTaus) {}

  /** Mostly small, since those run the most kernels in a given time. */
  private static final List<Size> SIZES =
      List.of(
          new Size(4, 1, 1),
          new Size(4, 1, 1),
          new Size(4, 1, 1),
          new Size(4, 2, 2),
          new Size(4, 3, 3),
          new Size(4, 2, 4),
          new Size(4, 5, 7),
          new Size(4, 8, BuildConfig.MAX_TAUS),
          new Size(8, 1, 1),
          new Size(8, 1, 2),
          new Size(8, 2, 3),
          new Size(8, 3, 5),
          new Size(16, 1, 1),
          new Size(16, 2, 3),
          new Size(32, 1, 4));

  private final SplittableRandom decks;
  private final SplittableRandom random;
  private final int number;

  private BuildDrawer(long seed, int number) {
    decks = new SplittableRandom(seed);
    random = new SplittableRandom(decks.nextLong() + number);
    this.number = number;
  }

  public static List<BuildConfig> draw(long seed, int count) {
    return IntStream.range(0, count).mapToObj(n -> new BuildDrawer(seed, n).build()).toList();
  }

  private BuildConfig build() {
    Size size = deal(SIZES);
    int lanes = size.lanes();
    BuildConfig.Builder builder = features(BuildConfig.builder().lanes(lanes));
    BuildConfig banks = builder.build();
    return builder
        .taus(random.nextInt(size.minTaus(), size.maxTaus() + 1))
        .accBits(deal(List.of(16, 32, random.nextInt(17, 32))))
        .axiBits(deal(List.of(64, 128, 256, 512)))
        .sram(deal(List.of(Sram.SINGLE, Sram.SINGLE, Sram.DUAL)))
        .read0Words(bufferWords(banks, 0))
        .read1Words(bufferWords(banks, 1))
        .psumWords(
            lanes * deal(List.of(8, 80, 256, random.nextInt(9, 32), random.nextInt(32, 256))))
        .sharedKb(deal(List.of(0, 1, 4, random.nextInt(5, 24))))
        .set(Feature.ADDRESS_BITS, deal(List.of(32, 32, 64, random.nextInt(33, 64))))
        .set(Feature.QOS, deal(Feature.QOS.choices()))
        .build();
  }

  private int bufferWords(BuildConfig banks, int pipeline) {
    int rowBytes = banks.lanes() * banks.bankBytes(pipeline);
    int rows = deal(List.of(16, 32, 64, 128, 256, 512, 1024));
    return Math.min(rows * rowBytes, 1 << Layout.BUFFER_BITS) / Short.BYTES;
  }

  /** A third of the builds are lean, each in about half of the ways. */
  private BuildConfig.Builder features(BuildConfig.Builder builder) {
    builder.set(Feature.TERMS, deal(List.of(1, 4, 8, 16, 8)));
    builder.set(Feature.MAPPING, deal(Feature.MAPPING.choices()));
    builder.set(Feature.WRITE_ROWS, deal(Feature.WRITE_ROWS.choices()));
    boolean lean = deal(List.of(false, false, true));
    for (Feature feature : EnumSet.range(Feature.REGISTERS, Feature.COUNTERS)) {
      if (lean && random.nextBoolean()) {
        builder.set(feature, feature.choices().get(random.nextInt(feature.choices().size() - 1)));
      }
    }
    return builder;
  }

  private <T> T deal(List<T> cards) {
    List<T> deck = new ArrayList<>(cards);
    long shuffle = new SplittableRandom(decks.nextLong() + number / deck.size()).nextLong();
    Collections.shuffle(deck, new Random(shuffle));
    return deck.get(number % deck.size());
  }
}
