package merit.verif.gallery;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import merit.ref.golden.GoldenModel;
import merit.ref.tensor.TensorFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GalleryTest {
  private static final Path ROOT = Path.of(System.getProperty("merit.root"));
  private static final String CYCLES = "(?m)(\\| [\\d,]+ \\| [\\d.]+ \\|$|^[\\d.]+ cycles a pixel)";

  @Test
  void everyVisionExampleIsShown() {
    assertThat(Exhibit.ALL)
        .extracting(exhibit -> exhibit.name() + ".merit")
        .containsExactlyInAnyOrder(ROOT.resolve("examples/vision").toFile().list());
  }

  /** If this fails, run {@code make gallery}. */
  @Test
  void theDocsShowTodaysKernelsAndWhatTheyCompute(@TempDir Path fresh) throws IOException {
    Gallery gallery = new Gallery(ROOT);
    for (Exhibit exhibit : Exhibit.ALL) {
      gallery.add(
          exhibit, GoldenModel.run(exhibit.kernel(ROOT), 32, exhibit.inputs(ROOT)).outputs(), 0);
    }
    gallery.write(fresh);

    Path docs = ROOT.resolve("docs");
    assertThat(Files.readString(docs.resolve("gallery.md")).replaceAll(CYCLES, ""))
        .isEqualTo(Files.readString(fresh.resolve("gallery.md")).replaceAll(CYCLES, ""));
    String[] pictures = fresh.resolve("gallery").toFile().list();
    assertThat(docs.resolve("gallery").toFile().list()).containsExactlyInAnyOrder(pictures);
    for (String picture : pictures) {
      assertThat(TensorFiles.read(docs.resolve("gallery/" + picture)))
          .as(picture)
          .isEqualTo(TensorFiles.read(fresh.resolve("gallery/" + picture)));
    }
  }
}
