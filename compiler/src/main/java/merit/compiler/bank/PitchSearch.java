package merit.compiler.bank;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Pads one dimension after another until its lane bits route together with those before it. */
final class PitchSearch {
  private final int[] lengths;
  private final List<BankLayout.LaneStep> lanes;
  private final BankLayout.Sizes sizes;
  private final int[] pitches;
  private final int[] c;
  private long limit;
  private @Nullable BankLayout best;

  PitchSearch(int[] lengths, List<BankLayout.LaneStep> lanes, BankLayout.Sizes sizes) {
    this.sizes = sizes;
    this.lengths = lengths;
    this.lanes = lanes;
    pitches = new int[lengths.length];
    c = new int[lanes.size()];
    limit = sizes.capacity();
  }

  /** Keeps a layout with this hash if it is smaller than the best so far. */
  void run(BankHash hash) {
    place(hash, 0, sizes.element());
  }

  Optional<BankLayout> best() {
    return Optional.ofNullable(best);
  }

  private void place(BankHash hash, int dim, int bytes) {
    if (dim == lengths.length) {
      best = new BankLayout(listOf(pitches), bytes, hash, listOf(c));
      limit = bytes - 1L;
      return;
    }
    long outer = 1;
    for (int d = dim; d < lengths.length; d++) {
      outer = Math.min(outer * lengths[d], Integer.MAX_VALUE);
    }
    // Routing depends only on a pitch's lowest set bit, so one pitch of each kind is enough.
    boolean carriesLanes = setLanes(dim, 1);
    int kinds = dim == 0 || !carriesLanes ? 1 : hash.bankBits() + hash.k();
    for (int kind = 0; kind < kinds; kind++) {
      int unit = dim == 0 ? 1 : kinds == 1 ? sizes.alignment() : sizes.word() << kind;
      int pitch = ((bytes + unit - 1) / unit | (kinds == 1 ? 0 : 1)) * unit;
      pitches[dim] = pitch;
      if (pitch % sizes.element() == 0
          && pitch * outer <= limit
          && (!setLanes(dim, pitch) || hash.routes(sizes.word(), c))) {
        place(hash, dim + 1, pitch * lengths[dim]);
      }
    }
    setLanes(dim, 0);
  }

  /** Returns whether any lane bit moves along the dimension. */
  private boolean setLanes(int dim, int pitch) {
    boolean any = false;
    for (int i = 0; i < c.length; i++) {
      if (lanes.get(i).dim() == dim && lanes.get(i).step() != 0) {
        c[i] = lanes.get(i).step() * pitch;
        any = true;
      }
    }
    return any;
  }

  private static List<Integer> listOf(int[] values) {
    Integer[] boxed = new Integer[values.length];
    Arrays.setAll(boxed, i -> values[i]);
    return List.of(boxed);
  }
}
