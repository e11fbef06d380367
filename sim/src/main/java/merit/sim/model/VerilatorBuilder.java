package merit.sim.model;

import static merit.sim.model.Toolchain.filesIn;
import static merit.sim.model.Toolchain.join;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import merit.ref.ToolException;
import merit.sim.model.VerilatorOptions.Feature;
import merit.sim.tool.Scratch;
import merit.sim.tool.Tool;

/** Builds RTL and a native bench into a simulator program, through the cache. */
public final class VerilatorBuilder {
  private static final Sources SUPPORT =
      Sources.of(
          VerilatorBuilder.class,
          "design.h",
          "failure.h",
          "hooks.h",
          "model.h",
          "model.cpp",
          "pipe.h",
          "pipe.cpp",
          "random.h");

  private final BuildCache cache;
  private final Toolchain toolchain;
  private final Verilation verilation;
  private final VerilatorOptions options;
  private final Sources bench;

  /** The bench has its {@code main} in a file whose name ends in {@code main.cpp}. */
  public VerilatorBuilder(BuildCache cache, Sources bench, VerilatorOptions options) {
    this.cache = cache;
    this.toolchain = new Toolchain(cache);
    this.verilation = new Verilation(toolchain, options);
    this.options = options;
    this.bench = SUPPORT.plus(bench);
  }

  /** The libraries that this Verilator's waves need. Throws if one is not installed. */
  public static List<String> requireWaveLibraries() {
    try {
      return Toolchain.linking(VerilatorOptions.of("any").with(Feature.WAVES, true))
          .requireLibraries();
    } catch (IOException e) {
      throw new ToolException("cannot make a temporary folder: " + e, e);
    }
  }

  /** Builds the files that {@code merit.f} lists, or without it all .sv and .v files. */
  public BuiltModel build(Path rtlDirectory) {
    Sources rtl = Sources.ofRtl(rtlDirectory);
    return new BuiltModel(
        cache.entry(
            "models",
            digest().add(rtl.digest()).hex(),
            folder -> {
              var model = new BuiltModel(folder);
              rtl.writeTo(model.rtl());
              verilation.build(rtl, folder);
              Toolchain.link(objects(model), options, model.executable());
            }));
  }

  /**
   * Builds what {@code writeRtl} puts into the folder it is given, and calls it only if the key is
   * new. The key must cover all that the RTL depends on: see {@link Digest#ofCode}.
   */
  public BuiltModel build(String key, Consumer<Path> writeRtl) {
    String digest = digest().add(key).hex();
    return cache.recall(digest).map(BuiltModel::new).orElseGet(() -> generate(digest, writeRtl));
  }

  private BuiltModel generate(String digest, Consumer<Path> writeRtl) {
    try (Scratch scratch = Scratch.forMake()) {
      writeRtl.accept(scratch.path());
      BuiltModel model = build(scratch.path());
      cache.remember(digest, model.folder());
      return model;
    } catch (IOException e) {
      throw new ToolException("cannot make a temporary folder: " + e, e);
    }
  }

  /**
   * Links a model of this builder with a {@code main} of the caller's, in place of the bench's.
   *
   * @param files C sources, and the headers they include besides the bench's
   */
  public void linkProgram(BuiltModel model, List<Path> files, Path executable) {
    try (Scratch scratch = Scratch.forMake()) {
      var flags = new ArrayList<>(join(Toolchain.WARNINGS, List.of("-x", "c", "-std=c11", "-O2")));
      flags.add("-I" + toolchain.compiled(bench));
      files.forEach(file -> flags.add("-I" + file.toAbsolutePath().getParent()));
      var objects = new ArrayList<>(objects(model));
      objects.removeIf(object -> object.toString().endsWith("main.o"));
      for (Path file : files.stream().filter(f -> f.toString().endsWith(".c")).toList()) {
        Path object = scratch.path().resolve(objects.size() + ".o");
        List<String> job = List.of("-c", file.toAbsolutePath().toString(), "-o", object.toString());
        Tool.CXX.run(scratch.path(), join(flags, job));
        objects.add(object);
      }
      Toolchain.link(objects, options, executable);
    } catch (IOException e) {
      throw new ToolException("cannot build " + executable + ": " + e, e);
    }
  }

  private List<Path> objects(BuiltModel model) throws IOException {
    return join(
        filesIn(toolchain.compiled(bench), ".o"),
        toolchain.runtime(options),
        filesIn(model.folder(), ".o"));
  }

  private Digest digest() {
    return Toolchain.digest()
        .add(bench.plus(Verilation.GLUE).digest())
        .add(options.key())
        .add(options.effort().flag)
        .add(verilation.arguments().toString());
  }
}
