package merit.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import merit.compiler.CompiledKernel;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.host.CText;
import merit.ref.host.KernelHeader;
import merit.ref.host.KernelImage;
import merit.ref.io.AtomicFiles;
import merit.verif.cosim.CoSimulation;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "compile", description = "Write a kernel as NAME.h and NAME.bin for the C driver.")
final class CompileCommand extends Subcommand {
  @Mixin private final KernelOptions source = new KernelOptions();

  @Option(names = "-o", paramLabel = "DIR", description = "Where to write (default build/kernels).")
  private Path directory = Path.of("build", "kernels");

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "The C name and the files' name (default: from FILE).")
  private @Nullable String givenName;

  @Mixin private final MemoryOptions memory = new MemoryOptions();
  @Mixin private final BuildOptions buildOptions = new BuildOptions();

  @Override
  public Integer call() {
    BuildConfig build = buildOptions.build();
    String name = name();
    CompiledKernel compiled = CoSimulation.compile(source.parse(), build, memory.model());
    KernelImage image = new KernelImage(compiled.kernel(), compiled.descriptor());
    Path header = directory.resolve(name + ".h");
    Path binary = directory.resolve(name + ".bin");
    AtomicFiles.writeAll(
        Map.of(
            header,
            AtomicFiles.text(KernelHeader.of(name, image)),
            binary,
            out -> out.write(image.bytes())),
        List.of());
    out().printf("wrote %s and %s%nfor the build %s%n", header, binary, build.flags());
    return ExitStatus.DONE;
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
