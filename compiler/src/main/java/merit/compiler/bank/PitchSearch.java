package merit.compiler.bank;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Pads one dimension after another until its lane bits route together with those before it. */
final class PitchSearch {
  private final int[] lengths;
  private final List<BankLayout.LaneStep> lanes;
  private final int[] pitches;
  private final int[] c;
  private long limit;
  private @Nullable BankLayout best;

  PitchSearch(int[] lengths, List<BankLayout.LaneStep> lanes, int capacity) {
    this.lengths = lengths;
    this.lanes = lanes;
    pitches = new int[lengths.length];
    c = new int[lanes.size()];
    limit = capacity;
  }

  /** Keeps a layout with this hash if it is smaller than the best so far. */
  void run(BankHash hash) {
    place(hash, 0, 1);
  }

  Optional<BankLayout> best() {
    return Optional.ofNullable(best);
  }

  private void place(BankHash hash, int dim, int words) {
    if (dim == lengths.length) {
      best = new BankLayout(listOf(pitches), words, hash, listOf(c));
      limit = words - 1L;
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
      int pitch = kinds == 1 ? words : ((words + (1 << kind) - 1) >> kind | 1) << kind;
      pitches[dim] = pitch;
      if (pitch * outer <= limit && (!setLanes(dim, pitch) || hash.routes(c))) {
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
