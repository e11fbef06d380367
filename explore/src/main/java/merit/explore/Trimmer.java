package merit.explore;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.BuildOption;
import merit.ref.contract.Dimension;
import merit.ref.contract.Feature;

/** Shrinks a build's SRAMs until it is within the limits. */
record Trimmer(Space space, AreaLimits limits) {
  private static final List<BuildOption> BUFFERS =
      List.of(
          Dimension.READ0_WORDS, Dimension.READ1_WORDS, Dimension.PSUM_WORDS, Feature.WRITE_ROWS);

  /**
   * The buffers get at most {@code part} of the RAM if they can, and the shared SRAM what is left,
   * up to the size that it has in {@code wanted}.
   */
  Optional<BuildConfig> fit(BuildConfig wanted, double part) {
    BuildConfig bare = space.change(wanted, Dimension.SHARED_KB, 0).orElse(wanted);
    boolean shares = bare.sharedKb() < wanted.sharedKb();
    AreaLimits own = limits.withRam(shares ? part : 1);
    return Optional.of(trim(bare, own))
        .filter(own::admits)
        .or(() -> Optional.of(trim(bare, limits)).filter(limits::admits))
        .map(fitting -> shares ? withShared(fitting, wanted.sharedKb()) : fitting);
  }

  /** How often the buffers of one build were halved to give those of another. */
  static double cuts(BuildConfig wanted, BuildConfig got) {
    return BUFFERS.stream()
        .mapToDouble(option -> Math.log((double) option.of(wanted) / option.of(got)) / Math.log(2))
        .sum();
  }

  /** As near to the limits as smaller SRAMs bring it. */
  BuildConfig nearest(BuildConfig from) {
    return trim(space.change(from, Dimension.SHARED_KB, 0).orElse(from), limits);
  }

  /** A small SRAM may become logic, so halving one does not always help. */
  private BuildConfig trim(BuildConfig from, AreaLimits within) {
    double excess = within.excess(from);
    return excess == 0
        ? from
        : smaller(from).stream()
            .min(Comparator.comparingDouble(within::excess))
            .filter(less -> within.excess(less) <= excess)
            .map(less -> trim(less, within))
            .orElse(from);
  }

  private List<BuildConfig> smaller(BuildConfig build) {
    return BUFFERS.stream().flatMap(option -> space.step(build, option, false).stream()).toList();
  }

  private BuildConfig withShared(BuildConfig bare, int mostKb) {
    BuildConfig best = bare;
    for (int tooMany = mostKb + 1; best.sharedKb() + 1 < tooMany; ) {
      BuildConfig tried = bare.toBuilder().sharedKb((best.sharedKb() + tooMany) / 2).build();
      if (limits.admits(tried)) {
        best = tried;
      } else {
        tooMany = tried.sharedKb();
      }
    }
    return best;
  }
}
