package merit.compiler.network.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import merit.compiler.network.Span;

/**
 * A kernel that waits for weights too large to copy ahead can be cut in two, so that those of its
 * first part are copied while earlier kernels leave the DRAM idle.
 */
final class HeadStart {
  /** The parts of the shared SRAM that are tried for the first part's weights. */
  private static final List<Double> SHARES = List.of(0.7, 0.58, 0.46, 0.34);

  /** From this share of its cycles on, a kernel waits for the DRAM. */
  private static final double BUSY_DRAM = 0.85;

  private HeadStart() {}

  /** The passes with one of them cut, in each way that may help. */
  static List<List<Pass>> tries(List<Pass> passes, Pass pass, Pace pace, int capacity) {
    Pass.Use largest =
        pass.uses().stream().max(Comparator.comparingLong(u -> u.region().bytes())).orElseThrow();
    Timeline.Work work = pace.of(pass, use -> !use.equals(largest));
    if (pass.share() < 1
        || largest.writes()
        || largest.region().bytes() <= capacity
        || work.dramCycles() < BUSY_DRAM * work.cycles()) {
      return List.of();
    }
    int place = passes.indexOf(pass);
    List<List<Pass>> tries = new ArrayList<>();
    for (Chain chain : cuts(pass, largest)) {
      for (double share : SHARES) {
        int head = (int) (chain.units() * share * capacity / largest.region().bytes());
        if (head > 0) {
          List<Pass> cut = new ArrayList<>(passes.subList(0, place));
          cut.addAll(chain.part(0, new Span(0, head)));
          cut.addAll(chain.part(1, new Span(head, chain.units())));
          cut.addAll(passes.subList(place + 1, passes.size()));
          tries.add(cut);
        }
      }
    }
    return tries;
  }

  /** Along each index whose values have their weights in one stretch. */
  private static List<Chain> cuts(Pass pass, Pass.Use weights) {
    return IntStream.range(0, pass.launch().kernel().parallelCount())
        .mapToObj(index -> Chain.Member.of(pass, index))
        .filter(one -> one.reaches().containsKey(weights.declared()))
        .filter(one -> one.reach(weights).planes() == 1)
        .map(one -> new Chain(List.of(one), Set.of()))
        .toList();
  }
}
