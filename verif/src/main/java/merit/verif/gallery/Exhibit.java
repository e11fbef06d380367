package merit.verif.gallery;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import merit.ref.kernel.Kernel;
import merit.ref.lang.KernelParser;
import merit.ref.tensor.Tensor;

/** One file of {@code examples/vision}, and the scene for each of its inputs, in their order. */
record Exhibit(String name, List<Scene> scenes) {
  static final List<Exhibit> ALL =
      List.of(
          of("sobel", Scene.GREY),
          of("gaussian", Scene.GREY),
          of("median", Scene.SPECKLED),
          of("morphology", Scene.GREY),
          of("rgb_to_grey", Scene.COLOUR),
          of("rgb_to_ycbcr", Scene.COLOUR),
          of("demosaic", Scene.BAYER),
          of("gamma", Scene.COLOUR),
          of("downscale", Scene.COLOUR),
          of("upscale", Scene.DETAIL),
          of("census", Scene.GREY),
          of("stereo_blocks", Scene.GREY, Scene.RIGHT),
          of("stereo_census", Scene.LEFT_CENSUS, Scene.RIGHT_CENSUS),
          of("harris", Scene.GREY));

  private static Exhibit of(String name, Scene... scenes) {
    return new Exhibit(name, List.of(scenes));
  }

  String file() {
    return "examples/vision/" + name + ".merit";
  }

  Kernel kernel(Path root) {
    return KernelParser.parse(root.resolve(file()), Map.of());
  }

  Map<String, Tensor> inputs(Path root) {
    Map<String, Tensor> inputs = new HashMap<>();
    kernel(root)
        .inputs()
        .forEach(input -> inputs.put(input.name(), scenes.get(inputs.size()).draw(root)));
    return inputs;
  }

  /** The picture of one output, as a path from {@code docs}. */
  String picture(String output) {
    return "gallery/"
        + name
        + (output.equals("O") ? "" : "_" + output.toLowerCase(Locale.ROOT))
        + ".png";
  }
}
