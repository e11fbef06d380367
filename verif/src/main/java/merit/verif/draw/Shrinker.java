package merit.verif.draw;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import merit.ref.BadInputException;
import merit.ref.kernel.Kernel;
import merit.ref.lang.KernelParser;
import merit.ref.lang.KernelPrinter;

/**
 * Reduces a failing kernel to a small one that still fails. It tries {@link Edits} on the printed
 * source, and leaves it to the parser to throw out those that make no legal kernel.
 */
public final class Shrinker {
  private final Predicate<Kernel> fails;
  private final Set<String> tried = new HashSet<>();
  private int attemptsLeft;
  private Kernel smallest;

  private Shrinker(Kernel kernel, Predicate<Kernel> fails, int maxAttempts) {
    this.fails = fails;
    attemptsLeft = maxAttempts;
    smallest = kernel;
  }

  /**
   * The smallest failing kernel found with at most {@code maxAttempts} calls of the predicate. A
   * kernel for which it throws {@link BadInputException}, as the compiler may, counts as passing.
   */
  public static Kernel shrink(Kernel kernel, Predicate<Kernel> fails, int maxAttempts) {
    Shrinker shrinker = new Shrinker(kernel, fails, maxAttempts);
    String before;
    do {
      before = KernelPrinter.print(shrinker.smallest);
      Edits.PASSES.forEach(shrinker::pass);
    } while (!KernelPrinter.print(shrinker.smallest).equals(before));
    return shrinker.smallest;
  }

  /** Stays at each place for as long as one of its alternatives helps. */
  private void pass(Function<Kernel, List<List<String>>> edits) {
    List<List<String>> places = edits.apply(smallest);
    int place = 0;
    while (place < places.size() && attemptsLeft > 0) {
      if (places.get(place).stream().anyMatch(this::adopt)) {
        places = edits.apply(smallest);
      } else {
        place++;
      }
    }
  }

  private boolean adopt(String source) {
    try {
      String file = smallest.position().file();
      String printed = KernelPrinter.print(KernelParser.parse(file, source));
      if (attemptsLeft == 0 || !isSmaller(printed) || !tried.add(printed)) {
        return false;
      }
      attemptsLeft--;
      Kernel candidate = KernelParser.parse(file, printed);
      if (!fails.test(candidate)) {
        return false;
      }
      smallest = candidate;
      return true;
    } catch (BadInputException illegal) {
      return false;
    }
  }

  /** Shorter, or as long with smaller numbers. This order ends, so shrinking does too. */
  private boolean isSmaller(String printed) {
    String best = KernelPrinter.print(smallest);
    return printed.length() == best.length()
        ? printed.compareTo(best) < 0
        : printed.length() < best.length();
  }
}
