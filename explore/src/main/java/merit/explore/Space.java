package merit.explore;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.BuildOption;
import merit.ref.contract.Dimension;
import merit.ref.contract.Feature;

/** The builds that have some options fixed. */
public record Space(Map<BuildOption, Integer> fixed) {
  private static final int MOST_SPACES = 1024;
  private static final List<Integer> LANES = List.of(32, 16, 8, 4);
  private static final List<Integer> TERMS = List.of(1, 8, 16, 4);

  /** One for each combination of the values. */
  public static List<Space> sweeping(Map<BuildOption, List<Integer>> values) {
    List<Space> spaces = List.of(new Space(Map.of()));
    for (Map.Entry<BuildOption, List<Integer>> option : values.entrySet()) {
      List<Space> more = new ArrayList<>();
      for (Space space : spaces) {
        option.getValue().forEach(value -> more.add(space.with(option.getKey(), value)));
      }
      if (more.size() > MOST_SPACES) {
        throw new BadInputException(
            "the lists make over " + MOST_SPACES + " combinations; leave some out, to be searched");
      }
      spaces = more;
    }
    return spaces;
  }

  /** Fixes an option, unless it is fixed already. */
  public Space with(BuildOption option, int value) {
    Map<BuildOption, Integer> more = new LinkedHashMap<>(fixed);
    more.putIfAbsent(option, value);
    return new Space(more);
  }

  /** Fixes all other options at the builder's values. */
  public Space only(BuildConfig.Builder others) {
    BuildConfig build = apply(others);
    Space space = this;
    for (BuildOption option : BuildOption.all()) {
      space = space.with(option, option.of(build));
    }
    return space;
  }

  /** Its builds with nothing left out, one for each kind of lane. Throws if it holds none. */
  List<BuildConfig> fullBuilds() {
    List<BuildConfig> builds = new ArrayList<>();
    for (int terms : values(Feature.TERMS, TERMS)) {
      for (int lanes : values(Dimension.LANES, LANES)) {
        nearest(BuildConfig.builder().lanes(lanes).set(Feature.TERMS, terms))
            .ifPresent(builds::add);
      }
    }
    return builds.isEmpty() ? List.of(apply(BuildConfig.builder())) : builds;
  }

  /** Throws {@link BadInputException} if the result is not legal. */
  BuildConfig apply(BuildConfig.Builder builder) {
    fixed.forEach((option, value) -> option.set(builder, value));
    return builder.build();
  }

  Optional<BuildConfig> nearest(BuildConfig.Builder builder) {
    try {
      return Optional.of(apply(builder));
    } catch (BadInputException notLegal) {
      return Optional.empty();
    }
  }

  /** Empty if the option is fixed, or the value is not new or not legal. */
  Optional<BuildConfig> change(BuildConfig build, BuildOption option, int value) {
    return isFixed(option) || option.of(build) == value
        ? Optional.empty()
        : nearest(option.set(build.toBuilder(), value));
  }

  /** The next larger value of an option if {@code up}, or else the next smaller. */
  Optional<BuildConfig> step(BuildConfig build, BuildOption option, boolean up) {
    int value = option.of(build);
    int next = up ? 2 * value : value / 2;
    if (option instanceof Feature feature) {
      int place = feature.choices().indexOf(value) + (up ? 1 : -1);
      next = place < 0 || place == feature.choices().size() ? value : feature.choices().get(place);
    } else if (option == Dimension.SRAM) {
      next = up ? 2 : 1;
    } else if (option == Dimension.TAUS) {
      next = value + (up ? 1 : -1) * Math.max(1, value / 4);
    } else if (option == Dimension.PSUM_WORDS) {
      int rows = Integer.highestOneBit(up ? 2 * build.psumRows() : build.psumRows() - 1);
      next = rows * build.lanes();
    }
    return change(build, option, next);
  }

  boolean isFixed(BuildOption option) {
    return fixed.containsKey(option);
  }

  boolean isOneBuild() {
    return fixed.keySet().containsAll(BuildOption.all());
  }

  boolean holds(BuildConfig build) {
    return fixed.entrySet().stream().allMatch(one -> one.getKey().of(build) == one.getValue());
  }

  List<Integer> values(BuildOption option, List<Integer> free) {
    Integer value = fixed.get(option);
    return value == null ? free : List.of(value);
  }
}
