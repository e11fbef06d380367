package merit.compiler.network;

import java.util.stream.IntStream;

/** The whole numbers from {@code start} up to, but without, {@code end}. */
public record Span(int start, int end) {
  public static final Span EMPTY = new Span(0, 0);

  public static Span at(int only) {
    return new Span(only, only + 1);
  }

  /** The part of a longer stretch that lies from 0 up to the limit. */
  public static Span within(long start, long end, int limit) {
    long first = Math.max(0, start);
    long last = Math.min(end, limit);
    return first < last ? new Span((int) first, (int) last) : EMPTY;
  }

  public int length() {
    return end - start;
  }

  public boolean isEmpty() {
    return end <= start;
  }

  /** The shortest span that holds both. */
  public Span hull(Span other) {
    if (isEmpty() || other.isEmpty()) {
      return isEmpty() ? other : this;
    }
    return new Span(Math.min(start, other.start), Math.max(end, other.end));
  }

  public boolean overlaps(Span other) {
    return start < other.end && other.start < end;
  }

  public boolean holds(Span other) {
    return start <= other.start && other.end <= end;
  }

  public Span times(int unit) {
    return new Span(start * unit, end * unit);
  }

  /** The groups of {@code unit} numbers that it touches. */
  public Span over(int unit) {
    return new Span(start / unit, (end + unit - 1) / unit);
  }

  public IntStream stream() {
    return IntStream.range(start, end);
  }
}
