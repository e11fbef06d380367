package merit.synth.area;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import org.jspecify.annotations.Nullable;

/** For each part and quantity, a sum of terms whose weights are fitted to synthesized builds. */
public final class AreaModel {
  private record Key(Part part, Quantity quantity) {}

  private final Technology technology;
  private final Map<Key, double[]> weights = new HashMap<>();
  private final Map<BuildConfig, Area> measured = new HashMap<>();

  /** The ECP5's LUTs follow Xilinx's part by part, so a few samples are enough for it. */
  private final @Nullable AreaModel kin;

  private AreaModel(Technology technology, List<Sample> all) {
    this.technology = technology;
    kin = technology == Technology.ECP5 ? new AreaModel(Technology.XILINX, all) : null;
    List<Sample> own = all.stream().filter(one -> one.technology() == technology).toList();
    own.forEach(sample -> measured.put(sample.build(), sample.area()));
    for (Part part : Part.values()) {
      for (Quantity quantity : technology.quantities()) {
        // A build has the same SRAMs in any technology.
        List<Sample> samples =
            (quantity == Quantity.SRAM_BITS ? all : own)
                .stream().filter(one -> part.instances(one.build()) > 0).toList();
        weights.put(new Key(part, quantity), fit(part, quantity, samples));
      }
    }
  }

  public static AreaModel of(Technology technology) {
    return new AreaModel(technology, Sample.shipped());
  }

  /** What a model that is fitted to all other samples says of one. */
  static Area withoutSeeing(Sample sample, List<Sample> all) {
    List<Sample> others = all.stream().filter(one -> !one.equals(sample)).toList();
    return new AreaModel(sample.technology(), others).estimate(sample.build());
  }

  public Technology technology() {
    return technology;
  }

  /** A build among the samples gets its measured area. */
  public Area area(BuildConfig build) {
    Area known = measured.get(build);
    return known == null ? estimate(build) : known;
  }

  private Area estimate(BuildConfig build) {
    if (!technology.mappings().contains(build.mapping())) {
      throw new BadInputException(
          "the area model for %s knows no %s; use %s"
              .formatted(
                  technology,
                  Feature.MAPPING.setting(build.mapping().number()),
                  Feature.MAPPING.setting(technology.mappings().get(0).number())));
    }
    Map<Quantity, Long> amounts = new EnumMap<>(Quantity.class);
    for (Quantity quantity : technology.quantities()) {
      double sum = 0;
      for (Part part : Part.values()) {
        sum += part(part, quantity, build);
      }
      amounts.put(quantity, Math.round(sum));
    }
    return new Area(amounts, false);
  }

  private double part(Part part, Quantity quantity, BuildConfig build) {
    double[] fitted = Objects.requireNonNull(weights.get(new Key(part, quantity)));
    return part.instances(build) * LeastSquares.apply(fitted, terms(part, quantity, build));
  }

  /** What one instance's amount is a weighted sum of. */
  private double[] terms(Part part, Quantity quantity, BuildConfig build) {
    if (kin != null && quantity == Quantity.LUTS) {
      return new double[] {kin.part(part, quantity, build) / Math.max(1, part.instances(build))};
    }
    PartTerms terms = new PartTerms(build);
    return technology == Technology.ECP5 && quantity == Quantity.BLOCK_RAMS
        ? terms.ecp5BlockRams(part)
        : terms.of(part, quantity);
  }

  private double[] fit(Part part, Quantity quantity, List<Sample> samples) {
    double[] values =
        samples.stream()
            .mapToDouble(one -> (double) one.of(quantity, part) / part.instances(one.build()))
            .toArray();
    double[] scales = new double[values.length];
    for (int n = 0; n < values.length; n++) {
      scales[n] = Math.max(1, values[n]);
    }
    return LeastSquares.fit(
        samples.stream().map(one -> terms(part, quantity, one.build())).toList(),
        values,
        scales,
        terms(part, quantity, BuildConfig.defaults()).length);
  }
}
