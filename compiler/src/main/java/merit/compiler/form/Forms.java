package merit.compiler.form;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Layout;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Statement;

/** Lists the forms of a kernel that are worth a search. */
public final class Forms {
  private Forms() {}

  /** Those for the dense lanes come first. Throws if the build lacks what the kernel needs. */
  public static List<Form> of(Kernel kernel, BuildConfig build) {
    requireFeatures(kernel, build);
    StoreTaps stores = StoreTaps.of(kernel, build);
    requireTaps(kernel, build, stores.taps().size());
    List<List<List<Integer>>> groupings = groupings(kernel);
    List<Form> forms = new ArrayList<>();
    for (DenseSums.Found found : new DenseSums(kernel, build).found()) {
      DenseSum sum = found.sum();
      // The lanes of a dense read are laid out for its rows, so no tap can share its channel.
      groupings.stream()
          .filter(
              groups -> groups.containsAll(List.of(List.of(sum.first()), List.of(sum.second()))))
          .findFirst()
          .ifPresent(
              groups ->
                  forms.add(
                      new Form(found.kernel(), groups, StoreTaps.of(found.kernel(), build), sum)));
    }
    groupings.forEach(groups -> forms.add(new Form(kernel, groups, stores, null)));
    return forms;
  }

  /** The kernel as it stands, whether or not the build can run it. */
  public static Form plain(Kernel kernel, BuildConfig build) {
    return new Form(kernel, kernel.readGroups(), StoreTaps.of(kernel, build), null);
  }

  /**
   * Taps share a footprint, which holds the gaps between them too. So while channels are free, the
   * taps that lie farthest apart are also tried in footprints of their own.
   */
  private static List<List<List<Integer>>> groupings(Kernel kernel) {
    List<List<List<Integer>>> groupings = new ArrayList<>(List.of(kernel.readGroups()));
    List<List<Integer>> groups = kernel.readGroups();
    while (groups.size() < Math.min(Layout.CHANNELS, kernel.reads().size())) {
      groups = splitAtWidestGap(kernel, groups);
      groupings.add(groups);
    }
    return groupings;
  }

  private static List<List<Integer>> splitAtWidestGap(Kernel kernel, List<List<Integer>> groups) {
    ToLongFunction<Integer> place = read -> kernel.reads().get(read).flatOffset();
    long widest = -1;
    List<List<Integer>> best = groups;
    for (List<Integer> group : groups) {
      List<Integer> taps = group.stream().sorted(Comparator.comparingLong(place)).toList();
      for (int cut = 1; cut < taps.size(); cut++) {
        long gap = place.applyAsLong(taps.get(cut)) - place.applyAsLong(taps.get(cut - 1));
        if (gap > widest) {
          widest = gap;
          best = new ArrayList<>(groups);
          best.remove(group);
          best.addAll(List.of(taps.subList(0, cut), taps.subList(cut, taps.size())));
        }
      }
    }
    return best.stream().sorted(Comparator.comparing(Collections::min)).toList();
  }

  private static void requireFeatures(Kernel kernel, BuildConfig build) {
    require(kernel, build, Feature.PARALLEL_INDICES, kernel.parallelCount(), "parallel indices");
    require(kernel, build, Feature.FOR_INDICES, kernel.product().loops(), "for indices");
    require(kernel, build, Feature.STORES, kernel.storeGroups().size(), "stores");
    require(kernel, build, Feature.TABLES, kernel.tables().size(), "table(s)");
    for (Statement statement : kernel.product().program()) {
      if (!build.has(Feature.RESCALE)
          && statement.value().subtrees().anyMatch(Expr.Rescale.class::isInstance)) {
        throw statement
            .position()
            .error(
                "this build cannot rescale; " + Feature.RESCALE.setting(1) + " brings that back");
      }
    }
  }

  private static void requireTaps(Kernel kernel, BuildConfig build, int taps) {
    if (taps > Layout.STORE_TAPS) {
      throw kernel
          .position()
          .error(
              "the kernel needs %d stores and taps, and the limit is %d"
                  .formatted(taps, Layout.STORE_TAPS));
    }
    require(kernel, build, Feature.PROGRAM_WORDS, taps, "stores and taps");
  }

  /** Throws unless the build has as many of something as the kernel needs. */
  public static void require(
      Kernel kernel, BuildConfig build, Feature feature, int needed, String what) {
    if (needed <= build.get(feature)) {
      return;
    }
    String remedy =
        feature.choices().stream()
            .filter(choice -> choice >= needed)
            .findFirst()
            .map(
                choice ->
                    "this build has " + build.get(feature) + "; use " + feature.setting(choice))
            .orElse("the limit is " + feature.standard());
    throw kernel.position().error("the kernel needs " + needed + " " + what + ", and " + remedy);
  }
}
