package merit.verif.regression;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import merit.ref.BadInputException;

/** Part {@code number} of a campaign, from 1. It is one stretch, so that it needs few builds. */
public record Shard(int number, int of) {
  public static final Shard WHOLE = new Shard(1, 1);

  public static Shard parse(String text) {
    Matcher parts = Pattern.compile("([0-9]{1,6})/([0-9]{1,6})").matcher(text.strip());
    if (parts.matches()) {
      Shard shard = new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
      if (shard.number >= 1 && shard.number <= shard.of) {
        return shard;
      }
    }
    throw new BadInputException(
        "--shard must be I/N with I from 1 to N, as in 3/8, not '" + text + "'");
  }

  /** What its result files are called, without the ending. */
  public String fileName() {
    return equals(WHOLE) ? "results" : "shard-" + number + "-of-" + of;
  }

  int first(int count) {
    return (int) ((number - 1L) * count / of);
  }

  int end(int count) {
    return (int) ((long) number * count / of);
  }
}
