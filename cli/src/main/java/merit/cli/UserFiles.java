package merit.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import merit.onnx.model.OnnxModel;
import merit.ref.BadInputException;
import merit.ref.Names;
import merit.ref.lang.KernelParser;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Several kernels and models. Each option goes to the files that it means something for. */
final class UserFiles {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Kernels (.merit) and models (.onnx). Each counts as run once.")
  private List<Path> paths = new ArrayList<>();

  @Option(
      names = "-D",
      paramLabel = "NAME=V",
      description = "Set a param, in each kernel that has it.")
  private List<String> params = new ArrayList<>();

  @Mixin private final ModelSource models = new ModelSource();

  List<UserFile> read() {
    if (models.savesKernels()) {
      throw new BadInputException(
          "--save-kernels needs one build: use it with merit run --config, on the pick");
    } else if (paths.stream().noneMatch(OnnxModel::isModel)) {
      models.requireUnused();
    }
    Map<String, Long> values = Bindings.numbers("-D", params);
    Set<String> known = new HashSet<>();
    List<UserFile> files = new ArrayList<>();
    for (Path path : paths) {
      if (OnnxModel.isModel(path)) {
        files.add(new UserFile.Model(path, models));
      } else {
        Map<String, Long> own = new HashMap<>(values);
        List<String> names = KernelParser.params(path, values);
        own.keySet().retainAll(names);
        known.addAll(names);
        files.add(new UserFile.Nests(path, KernelParser.pipeline(path, own)));
      }
    }
    for (String name : values.keySet()) {
      if (!known.contains(name)) {
        throw new BadInputException(
            "-D %s names no param of these files%s".formatted(name, Names.suggestion(name, known)));
      }
    }
    return files;
  }
}
