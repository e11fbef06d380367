package merit.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import merit.compiler.network.Dataflow;
import merit.compiler.network.Figures;
import merit.compiler.network.rewrite.Simplifier;
import merit.explore.Application;
import merit.onnx.NetworkRun;
import merit.onnx.layer.Target;
import merit.onnx.model.OnnxModel;
import merit.ref.ToolException;
import merit.ref.contract.BuildConfig;
import merit.ref.kernel.Pipeline;
import merit.ref.tensor.Tensor;

/** A file that {@code merit explore} finds a build for. */
sealed interface UserFile extends Application {
  Path path();

  /** The cycles of one run. A mismatch throws {@link ToolException}. */
  long run(Engine rtl, BuildConfig build, long seed);

  @Override
  default String name() {
    return String.valueOf(path().getFileName());
  }

  private static void requireMatch(UserFile file, String mismatch) {
    if (!mismatch.isEmpty()) {
      throw new ToolException(file.path() + ": " + mismatch);
    }
  }

  /** One nest or several. */
  record Nests(Path path, Pipeline file) implements UserFile {
    @Override
    public Kind kind() {
      return file.isKernel() ? Kind.KERNEL : Kind.NESTS;
    }

    @Override
    public Dataflow flow(BuildConfig build) {
      Dataflow flow = Dataflow.of(file);
      return file.isKernel() ? flow : Simplifier.simplify(flow, build);
    }

    @Override
    public long run(Engine rtl, BuildConfig build, long seed) {
      Map<String, Tensor> inputs = new LinkedHashMap<>();
      file.inputs().forEach(input -> inputs.put(input.name(), TensorOptions.random(input, seed)));
      Engine.Result result = rtl.run(file, inputs);
      requireMatch(this, result.mismatch());
      return (Long) Objects.requireNonNull(result.figures().get(Figures.CYCLES));
    }
  }

  /** Its layers depend on a few of a build's options, and {@code known} has them by those. */
  record Model(Path path, OnnxModel model, ModelSource options, Map<List<Object>, Dataflow> known)
      implements UserFile {
    Model(Path path, ModelSource options) {
      this(path, OnnxModel.read(path), options, new ConcurrentHashMap<>());
    }

    @Override
    public Kind kind() {
      return Kind.MODEL;
    }

    @Override
    public Dataflow flow(BuildConfig build) {
      Dataflow layers =
          known.computeIfAbsent(
              Target.layerTraits(build), traits -> compile(build).network().layers());
      return Simplifier.simplify(layers, build);
    }

    @Override
    public long run(Engine rtl, BuildConfig build, long seed) {
      OnnxOptions.Compiled compiled = compile(build);
      List<Figures> layers =
          NetworkRun.once(compiled.network(), compiled.data(), rtl.load(compiled.network()));
      Figures total = layers.stream().reduce(Figures.NONE, Figures::plus);
      requireMatch(this, total.mismatch());
      return total.count(Figures.CYCLES);
    }

    private OnnxOptions.Compiled compile(BuildConfig build) {
      return options.compile(model, build, new PrintWriter(Writer.nullWriter()));
    }
  }
}
