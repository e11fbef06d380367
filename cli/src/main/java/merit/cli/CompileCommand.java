package merit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import merit.compiler.CompiledKernel;
import merit.compiler.network.plan.ListFiles;
import merit.compiler.network.plan.NetworkPlan;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.host.CText;
import merit.ref.host.KernelHeader;
import merit.ref.host.KernelImage;
import merit.ref.io.AtomicFiles;
import merit.ref.kernel.Pipeline;
import merit.verif.cosim.CoSimulation;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "compile", description = "Write a kernel file or a model for the C driver.")
final class CompileCommand extends Subcommand {
  @Mixin private final KernelOptions source = new KernelOptions();

  @Option(names = "-o", paramLabel = "DIR", description = "Where to write (default build/kernels).")
  private Path directory = Path.of("build", "kernels");

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "The C name and the files' name (default: from FILE).")
  private @Nullable String givenName;

  @Mixin private final ModelSource models = new ModelSource();
  @Mixin private final MemoryOptions memory = new MemoryOptions();
  @Mixin private final BuildOptions buildOptions = new BuildOptions();

  @Override
  public Integer call() {
    BuildConfig build = buildOptions.build();
    buildOptions.warnOfOtherHardware(err());
    String name = name();
    Map<String, byte[]> files = source.isModel() ? network(name, build) : kernel(name, build);
    Map<Path, AtomicFiles.Content> contents = new LinkedHashMap<>();
    files.forEach((file, bytes) -> contents.put(directory.resolve(file), out -> out.write(bytes)));
    AtomicFiles.writeAll(contents, List.of());
    String paths = contents.keySet().stream().map(Path::toString).collect(joining(" and "));
    out().printf("wrote %s%nfor the build %s%n", paths, build.flags());
    return ExitStatus.DONE;
  }

  private Map<String, byte[]> kernel(String name, BuildConfig build) {
    models.requireUnused();
    Pipeline file = source.parse();
    if (!file.isKernel()) {
      NetworkPlan plan = new Planning(build, memory.model(), err()).of(file);
      return new ListFiles(plan.image(), name).of(file, plan.flow());
    }
    CompiledKernel compiled = CoSimulation.compile(file.nests().get(0), build, memory.model());
    KernelImage image = new KernelImage(compiled.kernel(), compiled.descriptor());
    Map<String, byte[]> files = new LinkedHashMap<>();
    files.put(name + ".h", KernelHeader.of(name, image).getBytes(UTF_8));
    files.put(name + ".bin", image.bytes());
    return files;
  }

  private Map<String, byte[]> network(String name, BuildConfig build) {
    OnnxOptions.Compiled compiled = models.compile(source.model(), build, out());
    return new ModelCompilation(compiled, build, out(), err())
        .files(name, new Planning(build, memory.model(), err()).planner());
  }

  private String name() {
    if (givenName == null) {
      return CText.identifier(
          FilenameUtils.removeExtension(String.valueOf(source.file().getFileName())));
    } else if (!CText.isIdentifier(givenName)) {
      throw new BadInputException(
          "--name must be a letter and then letters, digits or underscores, not '%s'"
              .formatted(givenName));
    }
    return givenName;
  }
}
