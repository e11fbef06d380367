package merit.synth.area;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import merit.gen.Generator;
import merit.hdl.core.Rtl;
import merit.ref.io.AtomicFiles;
import merit.ref.io.TextFiles;
import merit.sim.model.Journal;
import merit.sim.tool.Jobs;

/**
 * Synthesizes the builds of the samples' file again, and rewrites it. For each, it prints the error
 * of a model that is fitted to the others. Arguments: that file, and a folder for finished runs.
 */
public final class AreaSurvey {
  private AreaSurvey() {}

  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    Path file = Path.of(args[0]);
    Journal journal = new Journal(Path.of(args[1]), "");
    List<Sample> samples =
        Jobs.callAll(
            Sample.parse(TextFiles.read(file)).stream()
                .<Callable<Sample>>map(old -> () -> measure(old, journal))
                .toList());
    AtomicFiles.writeString(file, Sample.csv(samples));
    samples.forEach(one -> print(one, AreaModel.withoutSeeing(one, samples)));
  }

  /** A run is kept under a digest of its RTL, so only what has changed is synthesized again. */
  private static Sample measure(Sample old, Journal journal) {
    Rtl rtl = Generator.generate(old.build());
    ModuleAreas areas =
        journal.recall(
            old.technology() + String.join("", rtl.modules().values()),
            ModuleAreas.class,
            () -> {
              System.err.println("synthesizing for " + old.technology() + ": " + old.build());
              return ModuleAreas.synthesize(rtl, old.technology());
            });
    return Sample.of(old.technology(), old.build(), areas);
  }

  private static void print(Sample sample, Area estimate) {
    System.out.printf("%-6s", sample.technology());
    for (Quantity quantity : sample.technology().quantities()) {
      long amount = sample.area().of(quantity);
      System.out.printf(
          " %,10d %s %+5.1f %%",
          amount, quantity.label(), 100.0 * (estimate.of(quantity) - amount) / Math.max(1, amount));
    }
    System.out.println();
  }
}
