package merit.verif.check;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import merit.compiler.CompiledKernel;
import merit.ref.BadInputException;
import merit.ref.ToolException;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Registers.Status;
import merit.ref.tensor.Tensor;
import merit.sim.model.BuiltModel;
import merit.sim.model.SimulationFailure;
import merit.sim.model.VerilatorOptions.Feature;
import merit.verif.cosim.CoSimulation;
import merit.verif.cosim.Models;
import merit.verif.sim.MemoryModel;
import merit.verif.sim.Simulator;
import org.jspecify.annotations.Nullable;

/** Runs trials with every check, for one thread. It keeps a simulator while the build stays. */
public final class TrialRunner implements AutoCloseable {
  private static final long MAX_LISTED_CYCLES = 10_000;

  private final Function<BuildConfig, BuiltModel> models;
  private @Nullable BuildConfig build;
  private @Nullable CoSimulation simulation;
  private @Nullable Path wave;

  /** Runs the generated RTL with its assertions. */
  public TrialRunner() {
    this(build -> Models.build(build, Models.checked(build)));
  }

  public TrialRunner(Function<BuildConfig, BuiltModel> models) {
    this.models = models;
  }

  /** A runner that writes each trial's waves to the file. */
  public static TrialRunner recording(Path wave) {
    TrialRunner runner =
        new TrialRunner(
            build -> Models.build(build, Models.checked(build).with(Feature.WAVES, true)));
    runner.wave = wave;
    return runner;
  }

  /** Throws {@link BadInputException} if the compiler refuses the kernel. */
  public Verdict run(Trial trial) {
    CompiledKernel compiled;
    Optional<PlannedNests> nests;
    try {
      compiled = trial.compile();
      nests =
          Optional.of(trial.nests())
              .filter(text -> !text.isEmpty())
              .map(text -> new PlannedNests(text, trial.build(), trial.conditions().seed()));
    } catch (BadInputException refused) {
      throw refused;
    } catch (RuntimeException e) {
      return new Verdict.Failed(trial, "compiler", "the compiler failed with " + e);
    }
    return run(trial, compiled, nests);
  }

  /** Runs the kernel as compiled here, and not the trial's nests. */
  public Verdict run(Trial trial, CompiledKernel compiled) {
    return run(trial, compiled, Optional.empty());
  }

  private Verdict run(Trial trial, CompiledKernel compiled, Optional<PlannedNests> nests) {
    try {
      // The reset at power-on can fail a check too.
      return check(simulation(trial.build()), trial, compiled, nests);
    } catch (CheckFailure e) {
      return failed(trial, e.kind, e);
    } catch (SimulationFailure e) {
      return failed(trial, e.kind().name().toLowerCase(Locale.ROOT).replace('_', '-'), e);
    } catch (ToolException e) {
      // The simulator itself may have died.
      close();
      return failed(trial, "stopped", e);
    }
  }

  /** The running simulator of a build, started if need be. */
  public CoSimulation simulation(BuildConfig wanted) {
    if (simulation == null || !wanted.equals(build)) {
      close();
      simulation = new CoSimulation(wanted, models.apply(wanted), MemoryModel.ideal(), 0);
      build = wanted;
    }
    return simulation;
  }

  @Override
  public void close() {
    if (simulation != null) {
      simulation.close();
      simulation = null;
    }
  }

  private Verdict check(
      CoSimulation rtl, Trial trial, CompiledKernel compiled, Optional<PlannedNests> nests) {
    Simulator simulator = rtl.simulator();
    long seed = trial.conditions().seed();
    simulator.restart(trial.conditions().memoryModel(), seed);
    if (wave != null) {
      simulator.recordWave(wave);
    }
    RegisterChecks registers = new RegisterChecks(rtl, seed);
    registers.afterReset();
    Map<String, Tensor> inputs = trial.inputs();
    Set<Status> disturbed;
    if (nests.isPresent()) {
      ListedKernels list = nests.get().list(rtl);
      disturbed = disturb(rtl, list, trial);
      nests.get().runAndCompare(rtl, list);
    } else if (trial.conditions().runsList() && compiled.predictedCycles() < MAX_LISTED_CYCLES) {
      ListedKernels list = ListDrawer.draw(rtl, trial.listed(compiled), seed);
      disturbed = disturb(rtl, list, trial);
      list.runAndCompare();
    } else {
      // Elsewhere than the run that counts, so that these results cannot stand in for its own.
      Subject kernel = new LoneKernel(rtl, compiled, inputs, ~seed);
      disturbed = new DisturbedRun(rtl, kernel, seed).run(trial.conditions().disturbance());
    }
    registers.setBus(trial.placement().ranges(trial.kernel()));

    registers.turnToAnyPage();
    CoSimulation.Result result = rtl.run(compiled, inputs, trial.placement());
    CheckFailure.requireMatch(result.comparison());
    CounterChecks.check(compiled, result.measurement());
    registers.afterRun(result.measurement());
    return new Verdict.Passed(trial, result, disturbed);
  }

  private static Set<Status> disturb(CoSimulation rtl, ListedKernels list, Trial trial) {
    Conditions conditions = trial.conditions();
    Set<Status> status =
        new DisturbedRun(rtl, list, conditions.seed()).run(conditions.disturbance());
    list.renew();
    return status;
  }

  private static Verdict failed(Trial trial, String kind, ToolException cause) {
    return new Verdict.Failed(trial, kind, String.valueOf(cause.getMessage()));
  }
}
