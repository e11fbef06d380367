package merit.sim.model;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import merit.ref.BadInputException;

/**
 * How to build a Verilated model.
 *
 * @param blocks modules that are compiled once, however often they are instantiated
 */
public record VerilatorOptions(
    String top, Effort effort, Set<Feature> features, List<String> blocks) {
  /** The trade between the time to build and the time to run. */
  public enum Effort {
    /** For a few thousand cycles. */
    NONE("-O0"),
    /** Quick to build. */
    QUICK("-O1"),
    /** Fast to run. */
    FAST("-O2");

    final String flag;

    Effort(String flag) {
      this.flag = flag;
    }
  }

  /** Each of these slows the model down. Without assertions, {@code SYNTHESIS} is defined. */
  public enum Feature {
    ASSERTIONS,
    WAVES,
    COVERAGE
  }

  public VerilatorOptions {
    for (String module : Stream.concat(Stream.of(top), blocks.stream()).toList()) {
      if (!module.matches("[A-Za-z_][A-Za-z0-9_]*")) {
        throw new BadInputException("'" + module + "' is not a module name");
      }
    }
    features = Set.copyOf(features);
    blocks = List.copyOf(blocks);
  }

  /** A flat build that is quick to make, with assertions. */
  public static VerilatorOptions of(String top) {
    return new VerilatorOptions(top, Effort.QUICK, Set.of(Feature.ASSERTIONS), List.of());
  }

  public VerilatorOptions with(Effort newEffort) {
    return new VerilatorOptions(top, newEffort, features, blocks);
  }

  public VerilatorOptions with(Feature feature, boolean on) {
    var changed = EnumSet.of(feature);
    changed.addAll(features);
    if (!on) {
      changed.remove(feature);
    }
    return new VerilatorOptions(top, effort, changed, blocks);
  }

  /** Builds the module as a block if it has enough instances for that to pay. */
  public VerilatorOptions withBlock(String module, int instances) {
    return instances < 2
        ? this
        : new VerilatorOptions(
            top, effort, features, Stream.concat(blocks.stream(), Stream.of(module)).toList());
  }

  boolean has(Feature feature) {
    return features.contains(feature);
  }

  /** The options of Verilator that need more of its runtime. */
  List<String> runtimeArguments() {
    return Toolchain.join(
        has(Feature.WAVES) ? List.of("--trace-fst") : List.<String>of(),
        has(Feature.COVERAGE) ? List.of("--coverage-line") : List.<String>of());
  }

  /** Waves and coverage cannot see into a block, so those builds are flat. */
  List<String> separateBlocks() {
    return has(Feature.WAVES) || has(Feature.COVERAGE) ? List.of() : blocks;
  }

  String key() {
    return top + effort + features.stream().sorted().toList() + separateBlocks();
  }
}
