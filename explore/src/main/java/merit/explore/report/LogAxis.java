package merit.explore.report;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.LongStream;

/** Puts values from {@code low} to {@code high} on the pixels from {@code from} to {@code to}. */
record LogAxis(double low, double high, double from, double to) {
  private static final double PADDING = 1.15;
  private static final int MOST_TICKS = 10;

  /** From fine to coarse, in tenths of a power of ten. */
  private static final List<List<Integer>> STEPS =
      List.of(
          List.of(10, 11, 12, 14, 16, 18, 20, 25, 30, 35, 40, 45, 50, 60, 70, 80, 90),
          List.of(10, 15, 20, 30, 50, 70),
          List.of(10, 20, 50),
          List.of(10));

  static LogAxis around(LongStream values, double from, double to) {
    LongSummaryStatistics range = values.map(value -> Math.max(1, value)).summaryStatistics();
    return new LogAxis(range.getMin() / PADDING, range.getMax() * PADDING, from, to);
  }

  double at(long value) {
    return from + (to - from) * Math.log(Math.max(1, value) / low) / Math.log(high / low);
  }

  List<Long> ticks() {
    List<Long> ticks = new ArrayList<>();
    for (List<Integer> steps : STEPS) {
      ticks.clear();
      for (long power = 1; power <= high; power *= 10) {
        for (int step : steps) {
          long value = power * step / 10;
          if (value >= low && value <= high && !ticks.contains(value)) {
            ticks.add(value);
          }
        }
      }
      if (ticks.size() <= MOST_TICKS) {
        break;
      }
    }
    return ticks;
  }

  static String label(long value) {
    int thousands = Math.min(3, (String.valueOf(value).length() - 1) / 3);
    return BigDecimal.valueOf(value, 3 * thousands).stripTrailingZeros().toPlainString()
        + List.of("", " k", " M", " G").get(thousands);
  }
}
