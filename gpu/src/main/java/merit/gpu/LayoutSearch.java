package merit.gpu;

import static merit.gpu.SharedLayout.BANKS;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds a layout in which one warp's read meets no bank conflict. A GPU has a crossbar behind its
 * banks, so unlike on MERIT-z, it is enough that different words lie in different banks.
 */
record LayoutSearch(TapWindow window, GpuTiling tiling, ThreadBox warp) {
  /** By padding if possible, or else with an XOR hash too. */
  Optional<SharedLayout> conflictFree() {
    SharedLayout dense = SharedLayout.dense(window, tiling);
    return padded(dense)
        .or(
            () ->
                IntStream.rangeClosed(1, SharedLayout.BANK_BITS)
                    .mapToObj(dense::withHash)
                    .flatMap(hashed -> padded(hashed).stream())
                    .min(Comparator.comparingInt(SharedLayout::words)));
  }

  /** Gives each axis in turn the least padding that keeps the threads so far apart. */
  private Optional<SharedLayout> padded(SharedLayout dense) {
    Optional<SharedLayout> found = Optional.of(dense).filter(layout -> isClear(layout, 0));
    for (int place = 1; place < window.transform().rank() && found.isPresent(); place++) {
      SharedLayout inner = found.get();
      int own = place;
      found =
          IntStream.range(0, BANKS)
              .mapToObj(padding -> inner.withPadding(own, padding))
              .filter(layout -> isClear(layout, own))
              .findFirst();
    }
    return found;
  }

  /** Whether threads that differ only on the axes up to that place conflict at no base address. */
  private boolean isClear(SharedLayout layout, int lastPlace) {
    List<Integer> axes = layout.order().subList(0, lastPlace + 1);
    int[] offsets = {0};
    for (int index = 0; index < warp.bits().size(); index++) {
      if (axes.contains(window.transform().axis(index))) {
        int step = layout.step(window.transform(), index) * tiling.fold(index);
        int threads = 1 << warp.bits().get(index);
        offsets =
            Arrays.stream(offsets)
                .flatMap(start -> IntStream.range(0, threads).map(n -> start + n * step))
                .distinct()
                .toArray();
      }
    }
    // Without a hash, a new base only renames the banks. With one, the pattern has this period.
    int bases = layout.hashBits() == 0 ? 1 : BANKS << layout.hashBits();
    for (int base = 0; base < bases; base++) {
      int banks = 0;
      for (int offset : offsets) {
        banks |= 1 << (layout.hash(base + offset) & (BANKS - 1));
      }
      if (Integer.bitCount(banks) < offsets.length) {
        return false;
      }
    }
    return true;
  }
}
