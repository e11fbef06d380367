package merit.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import merit.compiler.KernelCompiler;
import merit.compiler.network.Dataflow;
import merit.explore.Application;
import merit.explore.AreaLimits;
import merit.explore.Exploration;
import merit.explore.Explorer;
import merit.explore.Outcome;
import merit.explore.Predictor;
import merit.explore.Space;
import merit.explore.report.ExploreFiles;
import merit.explore.report.ExploreText;
import merit.gen.Generator;
import merit.onnx.Network;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.BuildOption;
import merit.ref.contract.Dimension;
import merit.ref.contract.Feature;
import merit.ref.io.AtomicFiles;
import merit.sim.model.Digest;
import merit.sim.model.Journal;
import merit.synth.area.Technology;
import merit.synth.liberty.Library;
import merit.verif.cosim.CoSimulation;
import merit.verif.regression.Shard;
import merit.verif.sim.MemoryModel;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "explore",
    description = {
      "Find the fastest build for some kernels and models, within limits of area.",
      "A build option that is given is fixed, or is a list to sweep, as in --taus 1,2,4,8."
    })
final class ExploreCommand extends Subcommand {
  private static final int PROGRESS_SECONDS = 3;
  private static final long SEED = 1;

  @Mixin private final UserFiles userFiles = new UserFiles();
  @Mixin private final LimitOptions limitOptions = new LimitOptions();

  @Option(
      names = "-o",
      paramLabel = "DIR",
      description = "Where to write, and to resume from (default build/explore).")
  private Path directory = Path.of("build", "explore");

  @Option(
      names = "--builds",
      paramLabel = "N",
      description = "About how many builds to compile for (default: fewer for larger files).")
  private @Nullable Integer builds;

  @Option(names = "--no-run", description = "Do not run the pick on the RTL.")
  private boolean noRun;

  @Option(names = "--synth", description = "Synthesize the pick too.")
  private boolean synth;

  @Option(
      names = "--shard",
      paramLabel = "I/N",
      description = "Do only part I of N, from 1. The command without it then joins the parts.")
  private @Nullable String shard;

  @Option(
      names = "--merge",
      arity = "1..*",
      paramLabel = "DIR",
      description = "Also take the parts that shards wrote to these folders.")
  private List<Path> merge = new ArrayList<>();

  @Mixin private final MemoryOptions memoryOptions = new MemoryOptions();
  @Mixin private final BuildOptions buildOptions = new BuildOptions();

  @Override
  public Integer call() {
    AreaLimits limits = limitOptions.limits();
    MemoryModel memory = memoryOptions.model();
    Optional<Shard> part = Optional.ofNullable(shard).map(Shard::parse);
    requireUsable(limits.technology());
    List<UserFile> files = userFiles.read();
    List<Space> spaces = spaces(limits, files);
    List<Dataflow> flows = Explorer.flows(files, spaces);
    int count = builds == null ? Explorer.usualBuilds(flows) : builds;
    Journal journal = journal(files, flows, memory);
    err().printf("compiling for about %,d builds%n", Explorer.expected(spaces, count));
    Explorer explorer =
        new Explorer(
            new Predictor(List.copyOf(files), CoSimulation.traits(memory), journal),
            spaces,
            limits,
            count,
            new Progress(err(), PROGRESS_SECONDS).of(Explorer.expected(spaces, count), "builds"));
    if (part.isPresent()) {
      int done = explorer.shard(part.get().number(), part.get().of());
      out().printf("%d builds are in %s; the command without --shard joins all%n", done, directory);
      return ExitStatus.DONE;
    }
    Exploration found = explorer.run();
    if (journal.reused() > 0) {
      err().printf("%,d builds were done by earlier runs%n", journal.reused());
    }
    List<String> names = files.stream().map(Application::name).toList();
    return confirm(
        new Outcome(found, names, found.pick(), List.of(), Optional.empty()),
        new Confirmation(
            files, memory, journal, new Engine.Context(SEED, commandLine(), false, err())));
  }

  /** The files are written at once, so an interrupted measurement loses only itself. */
  private int confirm(Outcome predicted, Confirmation confirmation) {
    Outcome outcome = saved(predicted);
    out().print(new ExploreText(outcome).tables());
    out().flush();
    outcome = noRun ? outcome : saved(confirmation.onRtl(outcome));
    outcome = synth ? saved(confirmation.bySynthesis(outcome)) : outcome;
    out().print(new ExploreText(outcome).pick());
    out()
        .printf(
            "wrote %s, %s, results.csv and results.json%n",
            directory.resolve(ExploreFiles.CONFIG), ExploreFiles.PAGE);
    if (!outcome.synthesized().map(outcome.exploration().limits()::admits).orElse(true)) {
      err().println("as synthesized, the pick passes a limit; explore again with a lower one");
      return ExitStatus.FAILED;
    }
    return ExitStatus.DONE;
  }

  private Outcome saved(Outcome outcome) {
    new ExploreFiles(outcome).write(directory, commandLine(), memoryOptions.model().toString());
    return outcome;
  }

  private void requireUsable(Technology technology) {
    if (builds != null && builds < 1) {
      throw new BadInputException("--builds must be at least 1, not " + builds);
    }
    for (Path folder : merge) {
      if (!Files.isDirectory(folder)) {
        throw new BadInputException("--merge " + folder + ": no such folder");
      }
    }
    AtomicFiles.requireWritable(directory.resolve(ExploreFiles.CONFIG));
    if (synth && technology == Technology.ASIC) {
      // The model's gates are those of these cells.
      Library.osu();
    }
  }

  /**
   * With lists and no limit there is nothing to trade, so the other options keep their defaults.
   */
  private List<Space> spaces(AreaLimits limits, List<UserFile> files) {
    Map<BuildOption, List<Integer>> values = buildOptions.values();
    List<Space> swept = Space.sweeping(values);
    boolean isPlain = buildOptions.isWhole() || (swept.size() > 1 && limits.most().isEmpty());
    List<Space> spaces = new ArrayList<>();
    for (Space space : swept) {
      if (isPlain) {
        spaces.add(space.only(buildOptions.start(BuildConfig.builder())));
        continue;
      }
      Space kept = space.with(Feature.MAPPING, limits.technology().mappings().get(0).number());
      // These decide the results or the ports, and not the speed.
      for (BuildOption option : List.of(Dimension.ACC_BITS, Feature.ADDRESS_BITS, Feature.QOS)) {
        kept = kept.with(option, option.of(BuildConfig.defaults()));
      }
      boolean hasModel = files.stream().anyMatch(file -> file.kind() == Application.Kind.MODEL);
      spaces.add(hasModel ? kept.with(Feature.RESCALE, 1) : kept);
    }
    return spaces;
  }

  /** Results hold for these kernels, this memory and this code. */
  private Journal journal(List<UserFile> files, List<Dataflow> flows, MemoryModel memory) {
    StringBuilder context = new StringBuilder(memory.toString());
    context.append(
        Digest.ofCode(
            KernelCompiler.class,
            Network.class,
            Explorer.class,
            Generator.class,
            BuildConfig.class));
    files.forEach(file -> context.append(file.kind()));
    flows.forEach(flow -> context.append(flow.outline()));
    List<Path> folders = new ArrayList<>(List.of(directory));
    folders.addAll(merge);
    return new Journal(folders, context.toString());
  }
}
