package merit.compiler.network.plan;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import merit.compiler.network.FlowTensor;
import merit.compiler.network.Span;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.TensorDecl;

/**
 * Neighbouring launches that can run strip by strip. Of the tensors between them, only the rows of
 * one strip ever exist. Rows that two strips need, the halo, are computed in both.
 */
final class Chain {
  /** A launch with the index that is cut, and the rows that it reaches in the tensors it moves. */
  record Member(Pass whole, int index, Map<TensorDecl, Reach> reaches) {
    static Member of(Pass whole, int index) {
      Kernel kernel = whole.launch().kernel();
      Map<TensorDecl, Reach> reaches = new HashMap<>();
      kernel.tensors().forEach(t -> Reach.of(kernel, t, index).ifPresent(r -> reaches.put(t, r)));
      return new Member(whole, index, reaches);
    }

    int extent() {
      return whole.launch().kernel().extent(index);
    }

    Reach reach(Pass.Use use) {
      return Objects.requireNonNull(reaches.get(use.declared()));
    }
  }

  /** Launches that cut a tensor alike see the same rows of it, so that one copy serves them all. */
  private record Rows(FlowTensor tensor, int planes, int grain) {}

  /** A warp spans up to so many values of an index, and strips of a multiple leave no lane idle. */
  static final int WARP_EDGE = 8;

  private final List<Member> members;

  /** For each inner tensor, the elements of which all its views' rows are whole multiples. */
  private final Map<FlowTensor, Integer> grains = new HashMap<>();

  private final int units;

  Chain(List<Member> members, Set<FlowTensor> inner) {
    this.members = members;
    for (Member member : members) {
      for (Pass.Use use : member.whole.uses()) {
        if (inner.contains(use.region().tensor())) {
          grains.merge(use.region().tensor(), member.reach(use).pitch(), Chain::leastMultiple);
        }
      }
    }
    // The last launch's strips end on whole rows of what it reads, which spares a row of halo.
    Member last = members.get(members.size() - 1);
    int together = last.whole.needsLanes(last.index) ? WARP_EDGE : 1;
    for (Pass.Use use : last.whole.uses()) {
      if (isInner(use)) {
        together = Math.max(together, grain(use) / last.reach(use).pitch());
      }
    }
    units = last.extent() % together == 0 ? last.extent() / together : last.extent();
  }

  /** The most strips that it can have. */
  int units() {
    return units;
  }

  int strips(int height) {
    return (units + height - 1) / height;
  }

  /** The passes of one strip, where each has {@code height} of the units. */
  List<Pass> strip(int strip, int height) {
    return part(strip, Span.within((long) strip * height, (strip + 1L) * height, units));
  }

  /** The passes of a strip with these units. */
  List<Pass> part(int strip, Span own) {
    // In elements of one plane: what later launches read, and all that any launch touches.
    Map<FlowTensor, Span> needed = new HashMap<>();
    Map<Rows, Span> held = new HashMap<>();
    Span[] values = new Span[members.size()];
    for (int place = members.size() - 1; place >= 0; place--) {
      Member member = members.get(place);
      values[place] = values(member, own, needed);
      for (Pass.Use use : member.whole.uses()) {
        if (member.reaches.containsKey(use.declared()) && !values[place].isEmpty()) {
          Span elements = member.reach(use).rows(values[place]).times(member.reach(use).pitch());
          held.merge(rows(use, member.reach(use)), elements, Span::hull);
          needed.merge(use.region().tensor(), use.writes() ? Span.EMPTY : elements, Span::hull);
        }
      }
    }
    List<Pass> passes = new ArrayList<>();
    for (int place = 0; place < members.size(); place++) {
      Member member = members.get(place);
      Span range = values[place];
      if (!range.isEmpty()) {
        List<Pass.Use> uses =
            member.whole.uses().stream().map(use -> cut(member, use, range, held, strip)).toList();
        passes.add(
            new Pass(member.whole.number(), member.whole.launch(), member.index, range, uses));
      }
    }
    return passes;
  }

  /** A launch takes its share if it stores anything that lasts, and what later launches need. */
  private Span values(Member member, Span own, Map<FlowTensor, Span> needed) {
    long extent = member.extent();
    Span values = Span.EMPTY;
    for (Pass.Use use : member.whole.uses()) {
      if (use.writes() && isInner(use)) {
        Reach reach = member.reach(use);
        Span elements = needed.getOrDefault(use.region().tensor(), Span.EMPTY);
        values = values.hull(reach.values(elements.over(reach.pitch()), member.extent()));
      } else if (use.writes()) {
        long start = extent * own.start() / units;
        values = values.hull(Span.within(start, extent * own.end() / units, member.extent()));
      }
    }
    return values;
  }

  private Pass.Use cut(Member member, Pass.Use use, Span values, Map<Rows, Span> held, int strip) {
    Reach reach = member.reaches.get(use.declared());
    if (reach == null) {
      return use;
    }
    FlowTensor tensor = use.region().tensor();
    Span rows = reach.rows(values);
    double moved = use.moved() * rows.length() / reach.rows(new Span(0, member.extent())).length();
    long rowBytes = (long) reach.pitch() * tensor.type().bytes();
    Rows all = rows(use, reach);
    Span elements = Objects.requireNonNull(held.get(all)).over(all.grain).times(all.grain);
    rows = elements.over(reach.pitch());
    Region region;
    if (isInner(use)) {
      region = new Region(tensor, 0, rowBytes * rows.length() * reach.planes(), strip);
    } else if (reach.planes() == 1) {
      // Rows of an odd number of bytes start at an even address only every other time.
      rows = new Span(rows.start() - (int) (rows.start() * rowBytes % 2), rows.end());
      region =
          new Region(
              tensor, rowBytes * rows.start(), rowBytes * rows.length(), Region.OF_THE_WHOLE);
    } else {
      return new Pass.Use(
          use.declared(),
          use.writes(),
          use.region(),
          use.axis(),
          use.rows(),
          moved,
          reach.planes());
    }
    return new Pass.Use(
        use.declared(), use.writes(), region, reach.axis(), rows, moved, reach.planes());
  }

  private Rows rows(Pass.Use use, Reach reach) {
    return new Rows(
        use.region().tensor(), reach.planes(), isInner(use) ? grain(use) : reach.pitch());
  }

  private boolean isInner(Pass.Use use) {
    return grains.containsKey(use.region().tensor());
  }

  private int grain(Pass.Use use) {
    return Objects.requireNonNull(grains.get(use.region().tensor()));
  }

  private static int leastMultiple(int a, int b) {
    return a / BigInteger.valueOf(a).gcd(BigInteger.valueOf(b)).intValue() * b;
  }
}
