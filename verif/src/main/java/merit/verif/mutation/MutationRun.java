package merit.verif.mutation;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import merit.gen.Generator;
import merit.hdl.core.Rtl;
import merit.ref.ToolException;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Mapping;
import merit.sim.model.BuiltModel;
import merit.sim.model.VerilatorOptions.Effort;
import merit.sim.tool.Jobs;
import merit.verif.check.DirectedCase;
import merit.verif.check.TrialRunner;
import merit.verif.check.Verdict;
import merit.verif.regression.Campaign;

/**
 * Plants single faults in a small build, and counts how many the regression catches. Arguments: the
 * number of faults, the number of kernels, and the seed. It exits with 1 below the goal. Every
 * survivor counts against that; whether one is equivalent is for the reader to judge.
 */
public final class MutationRun {
  private static final double GOAL = 0.95;
  private static final String SURVIVED = "SURVIVED";

  /** Two TAUs reach the sharing logic, and small buffers make every kernel tile. */
  private static final BuildConfig BUILD =
      BuildConfig.builder()
          .taus(2)
          .lanes(4)
          .axiBits(64)
          .read0Words(256)
          .read1Words(128)
          .psumWords(64)
          .sharedKb(3)
          .set(Feature.TERMS, 4)
          .set(Feature.MAPPING, Mapping.CELLS.number())
          .build();

  private MutationRun() {}

  public static void main(String[] args) throws IOException {
    long seed = Long.parseLong(args[2]);
    Rtl rtl = Generator.generateWatched(BUILD);
    List<Mutant> mutants = MutatedDesign.draw(rtl, Integer.parseInt(args[0]), seed);
    List<String> outcomes;
    try (MutatedDesign design = new MutatedDesign(rtl, mutants, Effort.QUICK)) {
      List<Verdict.Passed> trials =
          baseline(design, new Campaign(seed, Integer.parseInt(args[1]), List.of(BUILD)));
      outcomes =
          Jobs.callAll(
              mutants.stream()
                  .<Callable<String>>map(mutant -> () -> report(design, mutant, trials))
                  .toList());
    }
    Map<String, Integer> counts = new TreeMap<>();
    outcomes.forEach(outcome -> counts.merge(outcome, 1, Integer::sum));
    int caught = mutants.size() - counts.getOrDefault(SURVIVED, 0);
    System.out.printf(
        "caught %d of %d faults on %s%nby check: %s%n", caught, mutants.size(), BUILD, counts);
    System.exit(caught >= GOAL * mutants.size() ? 0 : 1);
  }

  /** With no fault on, every trial must pass. They come back compiled, and the shortest first. */
  private static List<Verdict.Passed> baseline(MutatedDesign design, Campaign campaign) {
    List<Verdict.Passed> trials = new ArrayList<>();
    try (TrialRunner runner = new TrialRunner(build -> design.sound())) {
      for (int number = 0; number < campaign.count(); number++) {
        trials.add(campaign.pass(number, runner));
      }
      Optional<Verdict.Failed> failed = failedDirectedCase(runner);
      if (failed.isPresent()) {
        throw new ToolException("with no fault on: " + failed.get().message());
      }
    }
    trials.sort(Comparator.comparingLong(trial -> trial.result().measurement().cycles()));
    return trials;
  }

  private static String report(MutatedDesign design, Mutant mutant, List<Verdict.Passed> trials) {
    String outcome = hunt(design.with(mutant), trials);
    System.out.println("%-12s %s".formatted(outcome, mutant));
    return outcome;
  }

  /**
   * The kind of the first check that a random kernel fails, or else whether a directed one does.
   */
  private static String hunt(BuiltModel model, List<Verdict.Passed> trials) {
    try (TrialRunner runner = new TrialRunner(build -> model)) {
      for (Verdict.Passed sound : trials) {
        if (runner.run(sound.trial(), sound.result().compiled()) instanceof Verdict.Failed failed) {
          return failed.kind();
        }
      }
      return failedDirectedCase(runner).isPresent() ? "directed" : SURVIVED;
    }
  }

  private static Optional<Verdict.Failed> failedDirectedCase(TrialRunner runner) {
    return DirectedCase.all().stream().flatMap(one -> one.run(runner, BUILD).stream()).findFirst();
  }
}
