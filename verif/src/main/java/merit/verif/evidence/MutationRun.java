package merit.verif.evidence;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import merit.gen.Generator;
import merit.hdl.core.Rtl;
import merit.hdl.sim.BuiltModel;
import merit.hdl.sim.ModelOptions.Effort;
import merit.ref.contract.BuildConfig;
import merit.verif.campaign.Campaign;
import merit.verif.trial.TrialRunner;
import merit.verif.trial.Verdict;

/**
 * Plants single faults in a small build, and counts how many the regression catches. Arguments: the
 * number of faults, the number of kernels, and the seed. Whether a survivor is equivalent is for
 * the reader to judge.
 */
public final class MutationRun {
  /** Two TAUs reach the sharing logic, and small buffers make every kernel tile. */
  private static final BuildConfig BUILD =
      BuildConfig.builder()
          .taus(2)
          .lanes(4)
          .axiBits(64)
          .read0Words(256)
          .read1Words(128)
          .psumWords(64)
          .build();

  private MutationRun() {}

  public static void main(String[] args) throws IOException {
    long seed = Long.parseLong(args[2]);
    Rtl rtl = Generator.generate(BUILD);
    List<Mutant> mutants = MutatedDesign.draw(rtl, Integer.parseInt(args[0]), seed);
    Map<String, Integer> byCheck = new TreeMap<>();
    try (MutatedDesign design = new MutatedDesign(rtl, mutants, Effort.QUICK)) {
      List<Verdict.Passed> trials =
          baseline(design, new Campaign(seed, Integer.parseInt(args[1]), List.of(BUILD)));
      for (Mutant mutant : mutants) {
        Optional<String> check = hunt(design.with(mutant), trials);
        check.ifPresent(kind -> byCheck.merge(kind, 1, Integer::sum));
        System.out.printf("%-12s %s%n", check.orElse("SURVIVED"), mutant);
      }
    }
    int caught = byCheck.values().stream().mapToInt(n -> n).sum();
    System.out.printf(
        "caught %d of %d faults on %s%nby check: %s%n", caught, mutants.size(), BUILD, byCheck);
  }

  /** With no fault on, every trial must pass. They come back compiled, and the shortest first. */
  private static List<Verdict.Passed> baseline(MutatedDesign design, Campaign campaign) {
    List<Verdict.Passed> trials = new ArrayList<>();
    try (TrialRunner runner = new TrialRunner(build -> design.sound())) {
      for (int number = 0; number < campaign.count(); number++) {
        trials.add(campaign.pass(number, runner));
      }
    }
    trials.sort(Comparator.comparingLong(trial -> trial.result().measurement().cycles()));
    return trials;
  }

  /** The kind of the first check that fails. */
  private static Optional<String> hunt(BuiltModel model, List<Verdict.Passed> trials) {
    try (TrialRunner runner = new TrialRunner(build -> model)) {
      for (Verdict.Passed sound : trials) {
        if (runner.run(sound.trial(), sound.result().compiled()) instanceof Verdict.Failed failed) {
          return Optional.of(failed.kind());
        }
      }
      return Optional.empty();
    }
  }
}
