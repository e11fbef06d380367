package merit.compiler.network.plan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import merit.compiler.network.Dataflow;
import merit.compiler.network.FlowTensor;
import merit.compiler.network.Launch;
import merit.compiler.network.Span;
import merit.ref.kernel.Kernel;

/** Finds the ways in which neighbouring launches can be cut into strips together. */
final class Chains {
  private final Dataflow flow;
  private final Map<FlowTensor, Span> lives;

  /** By launch, one for each parallel index that can be cut. */
  private final List<List<Chain.Member>> members = new ArrayList<>();

  private final Map<Span, List<Chain>> known = new HashMap<>();

  Chains(Dataflow flow, List<Pass> wholes) {
    this.flow = flow;
    lives = flow.lives();
    for (Pass whole : wholes) {
      Kernel kernel = whole.launch().kernel();
      members.add(
          IntStream.range(0, kernel.parallelCount())
              .filter(index -> kernel.extent(index) > 1)
              .boxed()
              .sorted(Comparator.comparing(index -> -kernel.extent(index)))
              .map(index -> Chain.Member.of(whole, index))
              .toList());
    }
  }

  /** One for each index of the last launch that the others can follow. */
  List<Chain> of(Span launches) {
    return known.computeIfAbsent(launches, this::find);
  }

  /** The tensors that one of the launches stores and one reads. */
  Set<FlowTensor> between(Span launches) {
    List<Launch> all = flow.launches().subList(launches.start(), launches.end());
    Set<FlowTensor> between = new HashSet<>();
    all.forEach(launch -> between.addAll(launch.written()));
    between.retainAll(all.stream().flatMap(launch -> launch.read().stream()).toList());
    return between;
  }

  private List<Chain> find(Span launches) {
    Set<FlowTensor> inner = between(launches);
    if (!inner.stream()
        .allMatch(t -> flow.isInner(t) && launches.holds(Objects.requireNonNull(lives.get(t))))) {
      return List.of();
    }
    return members.get(launches.end() - 1).stream()
        .flatMap(last -> follow(last, launches, inner).stream())
        .toList();
  }

  /** Spreads the cut from tensor to launch to tensor, until all launches have one. */
  private Optional<Chain> follow(Chain.Member last, Span launches, Set<FlowTensor> inner) {
    Map<FlowTensor, Integer> planes = new HashMap<>();
    Map<Integer, Chain.Member> chosen = new TreeMap<>();
    Optional<Chain.Member> next = Optional.of(last).filter(one -> agrees(one, inner, planes));
    while (next.isPresent()) {
      Chain.Member member = next.get();
      chosen.put(member.whole().number(), member);
      innerUses(member, inner)
          .forEach(use -> planes.put(use.region().tensor(), member.reach(use).planes()));
      next =
          launches.stream()
              .filter(number -> !chosen.containsKey(number))
              .boxed()
              .flatMap(number -> members.get(number).stream())
              .filter(one -> !Collections.disjoint(one.whole().launch().used(), planes.keySet()))
              .filter(one -> agrees(one, inner, planes))
              .findFirst();
    }
    return chosen.size() < launches.length()
        ? Optional.empty()
        : Optional.of(new Chain(List.copyOf(chosen.values()), inner));
  }

  private static boolean agrees(
      Chain.Member member, Set<FlowTensor> inner, Map<FlowTensor, Integer> known) {
    Map<FlowTensor, Integer> planes = new HashMap<>(known);
    for (Pass.Use use : innerUses(member, inner)) {
      Reach reach = member.reaches().get(use.declared());
      if (reach == null
          || planes.computeIfAbsent(use.region().tensor(), t -> reach.planes()) != reach.planes()) {
        return false;
      }
    }
    return true;
  }

  private static List<Pass.Use> innerUses(Chain.Member member, Set<FlowTensor> inner) {
    return member.whole().uses().stream().filter(u -> inner.contains(u.region().tensor())).toList();
  }
}
