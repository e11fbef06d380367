package merit.verif.draw;

import java.util.Collections;
import java.util.List;

/** One subscript being drawn. Its strides come first, and its place in the tensor afterwards. */
final class DrawnSubscript {
  private final IndexSpace space;
  private final StringBuilder terms = new StringBuilder();
  private long below;
  private long span = 1;
  private long start;
  private List<Integer> taps = List.of(0);

  DrawnSubscript(IndexSpace space) {
    this.space = space;
  }

  void add(int index, long stride) {
    add(space.name(index), space.extent(index), stride);
  }

  void addDigit(IndexSpace.Divided whole, boolean isRemainder, long stride) {
    add(
        "(" + space.name(whole.index()) + (isRemainder ? " % " : " / ") + whole.divisor() + ")",
        isRemainder ? whole.divisor() : space.extent(whole.index()) / whole.divisor(),
        stride);
  }

  private void add(String term, int extent, long stride) {
    long reach = stride * (extent - 1);
    below += Math.max(0, -reach);
    span += Math.abs(reach);
    terms.append(stride).append('*').append(term).append(" + ");
  }

  /** Makes it the subscript of several taps, which lie at these distances from its lowest. */
  void spread(List<Integer> distances) {
    taps = distances;
    span += Collections.max(distances);
  }

  int taps() {
    return taps.size();
  }

  /** The length of the footprint along this axis. */
  long span() {
    return span;
  }

  /** Sets the lowest value that the subscript takes. */
  void startAt(long lowest) {
    start = lowest;
  }

  long end() {
    return start + span;
  }

  String text(int tap) {
    return terms.toString() + (start + below + taps.get(tap));
  }
}
