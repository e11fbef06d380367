package merit.verif.regression;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.BuildConfig.Sram;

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
    return BuildConfig.builder()
        .lanes(lanes)
        .taus(random.nextInt(size.minTaus(), size.maxTaus() + 1))
        .accBits(deal(List.of(16, 32, random.nextInt(17, 32))))
        .axiBits(deal(List.of(64, 128, 256, 512)))
        .sram(deal(List.of(Sram.SINGLE, Sram.SINGLE, Sram.DUAL)))
        .read0Words(lanes * deal(List.of(16, 32, 64, 128, 256, 512, 1024)))
        .read1Words(lanes * deal(List.of(16, 32, 64, 128, 256, 512, 1024)))
        .psumWords(
            lanes * deal(List.of(8, 80, 256, random.nextInt(9, 32), random.nextInt(32, 256))))
        .build();
  }

  private <T> T deal(List<T> cards) {
    List<T> deck = new ArrayList<>(cards);
    long shuffle = new SplittableRandom(decks.nextLong() + number / deck.size()).nextLong();
    Collections.shuffle(deck, new Random(shuffle));
    return deck.get(number % deck.size());
  }
}
