package merit.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import merit.gen.Generator;
import merit.hdl.core.Rtl;
import merit.ref.contract.BuildConfig;
import merit.ref.host.CoreFile;
import merit.ref.host.HostFiles;
import merit.ref.io.AtomicFiles;
import merit.synth.FlowFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "generate", description = "Write the SystemVerilog of a build, with its C driver.")
final class GenerateCommand extends Subcommand {
  @Option(
      names = "--top",
      paramLabel = "merit|tau|mmu|butterfly|omega",
      description = "The processor (the default), or one part of it.")
  private Generator.Top top = Generator.Top.MERIT;

  @Option(
      names = "--prefix",
      paramLabel = "TEXT",
      description = "Put this in front of every module name.")
  private String prefix = "";

  @Option(names = "-o", paramLabel = "DIR", description = "Where to write (default build/rtl).")
  private Path directory = Path.of("build", "rtl");

  @Mixin private final BuildOptions buildOptions = new BuildOptions();

  @Override
  public Integer call() {
    BuildConfig build = buildOptions.build();
    AtomicFiles.requireWritable(directory.resolve(Rtl.FILE_LIST));
    Rtl rtl = Generator.generate(build, top, prefix);
    Map<String, String> files = new LinkedHashMap<>(rtl.files());
    files.putAll(FlowFiles.of(rtl));
    files.put(
        CoreFile.NAME,
        CoreFile.of(List.copyOf(rtl.modules().keySet()), build, FlowFiles.CONSTRAINTS));
    if (top == Generator.Top.MERIT) {
      files.putAll(HostFiles.of(build, prefix));
    }
    new GeneratedFolder(directory).replace(files, build);
    out()
        .printf(
            "wrote %d modules to %s; the top is %s%n", rtl.modules().size(), directory, rtl.top());
    return ExitStatus.DONE;
  }
}
