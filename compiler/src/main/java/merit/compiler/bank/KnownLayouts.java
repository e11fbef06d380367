package merit.compiler.bank;

import java.nio.IntBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Remembers what {@link BankLayout#find} gave: most moves of a search leave most reads alone. */
public final class KnownLayouts {
  private record Question(IntBuffer numbers, BankLayout.Sizes sizes) {}

  private final Map<Question, Optional<BankLayout>> answers = new HashMap<>();
  private final int maxHash;

  public KnownLayouts(int maxHash) {
    this.maxHash = maxHash;
  }

  public Optional<BankLayout> find(
      int[] lengths, List<BankLayout.LaneStep> lanes, BankLayout.Sizes sizes) {
    IntBuffer numbers = IntBuffer.allocate(1 + lengths.length + 2 * lanes.size());
    numbers.put(lengths.length).put(lengths);
    lanes.forEach(lane -> numbers.put(lane.dim()).put(lane.step()));
    return answers.computeIfAbsent(
        new Question(numbers.flip(), sizes),
        question -> BankLayout.find(lengths, lanes, maxHash, sizes));
  }
}
