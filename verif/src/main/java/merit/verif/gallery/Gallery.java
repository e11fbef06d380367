package merit.verif.gallery;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import merit.ref.ToolException;
import merit.ref.contract.BuildConfig;
import merit.ref.io.AtomicFiles;
import merit.ref.io.Resources;
import merit.ref.io.TextFiles;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.TensorDecl;
import merit.ref.tensor.Tensor;
import merit.ref.tensor.TensorFiles;
import merit.verif.cosim.CoSimulation;
import merit.verif.sim.MemoryModel;

/** Writes {@code docs/gallery.md} and its pictures, from runs on the RTL. */
public final class Gallery {
  private final Path root;
  private final Map<String, Tensor> pictures = new LinkedHashMap<>();
  private final StringBuilder table =
      new StringBuilder("\n| Kernel | Cycles | Cycles a pixel |\n|---|---|---|\n");
  private final StringBuilder sections = new StringBuilder();

  Gallery(Path root) {
    this.root = root;
  }

  /** The argument is the checkout. Nothing is written unless every kernel matches. */
  public static void main(String[] args) {
    Path root = Path.of(args[0]);
    Gallery gallery = new Gallery(root);
    try (CoSimulation rtl = new CoSimulation(BuildConfig.defaults(), MemoryModel.ddr3(), 1)) {
      for (Exhibit exhibit : Exhibit.ALL) {
        CoSimulation.Result run = rtl.run(exhibit.kernel(root), exhibit.inputs(root));
        if (!run.comparison().matches()) {
          throw new ToolException(exhibit.name() + ": " + run.comparison());
        }
        System.out.println(exhibit.name() + ": " + run.measurement().cycles() + " cycles");
        gallery.add(exhibit, run.outputs(), run.measurement().cycles());
      }
    }
    gallery.write(root.resolve("docs"));
  }

  void add(Exhibit exhibit, Map<String, Tensor> outputs, long cycles) {
    Kernel kernel = exhibit.kernel(root);
    List<Integer> shape = kernel.outputs().get(0).shape();
    String rate = String.format(Locale.ROOT, "%.2f", (double) cycles / shape.get(0) / shape.get(1));
    table.append(
        String.format(
            Locale.ROOT, "| [%1$s](#%1$s) | %2$,d | %3$s |\n", exhibit.name(), cycles, rate));

    String source = TextFiles.read(root.resolve(exhibit.file()));
    String summary =
        source
            .lines()
            .takeWhile(line -> line.startsWith("# "))
            .map(line -> line.substring(2))
            .collect(Collectors.joining("\n"));
    sections.append("\n## %s\n\n%s\n\n".formatted(exhibit.name(), summary));
    for (Scene scene : exhibit.scenes()) {
      if (scene.isDerived()) {
        pictures.put(scene.picture(), scene.draw(root));
      }
      sections.append("![Input](" + scene.picture() + ") ");
    }
    sections.append('→');
    for (TensorDecl output : kernel.outputs()) {
      String picture = exhibit.picture(output.name());
      pictures.put(picture, Objects.requireNonNull(outputs.get(output.name())));
      sections.append(" ![Output](" + picture + ")");
    }
    sections.append(
        "\n\n%s cycles a pixel. The nest of [%s.merit](../%s):\n\n```\n%s```\n"
            .formatted(
                rate,
                exhibit.name(),
                exhibit.file(),
                source.substring(source.indexOf("\nparallel ") + 1)));
  }

  void write(Path docs) {
    pictures.forEach((name, picture) -> TensorFiles.write(docs.resolve(name), picture));
    String introduction = Resources.text(Gallery.class, "introduction.md");
    AtomicFiles.writeString(docs.resolve("gallery.md"), introduction + table + sections);
  }
}
