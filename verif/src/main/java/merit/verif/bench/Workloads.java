package merit.verif.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;

/** The rows of the paper's utilization tables, and a few layers of our own. */
public final class Workloads {
  private static final int BATCH = 32;

  private static final List<BenchLayer> ALEXNET_CONV =
      List.of(
          pooled("C=3 M=96 N=227 K=11 S=4 PAD=0"),
          pooled("G=2 C=48 M=128 N=27 K=5"),
          conv(256, 384, 13),
          new BenchLayer("layer", "G=2 C=192 M=192 N=13"),
          new BenchLayer("layer", "G=2 C=192 M=128 N=13"));
  private static final List<BenchLayer> ALEXNET_FC =
      List.of(fc(9216, 4096), fc(4096, 4096), fc(4096, 1000));
  private static final List<BenchLayer> VGG_CONV =
      List.of(
          conv(3, 64, 224),
          pooled(64, 64, 224),
          conv(64, 128, 112),
          pooled(128, 128, 112),
          conv(128, 256, 56),
          conv(256, 256, 56),
          pooled(256, 256, 56),
          conv(256, 512, 28),
          conv(512, 512, 28),
          pooled(512, 512, 28),
          conv(512, 512, 14),
          conv(512, 512, 14),
          pooled(512, 512, 14));
  private static final List<BenchLayer> VGG_FC =
      List.of(fc(25088, 4096), fc(4096, 4096), fc(4096, 1000));

  private static final List<Workload> SIXTEEN_BIT =
      List.of(
          row("AlexNet CONV1 + pool", 0.88, ALEXNET_CONV.subList(0, 1)),
          row("AlexNet CONV2 + pool", 0.95, ALEXNET_CONV.subList(1, 2)),
          row("AlexNet CONV3", 0.77, ALEXNET_CONV.subList(2, 3)),
          row("AlexNet CONV4", 0.72, ALEXNET_CONV.subList(3, 4)),
          row("AlexNet CONV5", 0.72, ALEXNET_CONV.subList(4, 5)),
          row("AlexNet FC1-3", 0.92, ALEXNET_FC),
          network("AlexNet overall", 0.88, ALEXNET_CONV, ALEXNET_FC),
          row("VGG-16 CONV1", 0.89, VGG_CONV.subList(0, 1)),
          row("VGG-16 CONV2-4", 0.95, VGG_CONV.subList(1, 4)),
          row("VGG-16 CONV5-13", 0.83, VGG_CONV.subList(4, 13)),
          row("VGG-16 FC1-3", 0.92, VGG_FC),
          network("VGG-16 overall", 0.85, VGG_CONV, VGG_FC),
          row("Saliency CONV1 + pool", 0.72, "pooled_layer", "C=3 M=32 N=96 K=5 P=3"),
          row("Saliency CONV2 + pool", 0.82, "pooled_layer", "C=32 M=64 N=48 P=3"),
          row("Saliency CONV3 + pool", 0.65, "pooled_layer", "C=64 M=128 N=24 P=3"),
          row("Saliency DECONV4", 0.87, "conv_transposed", "C=64 M=32 H=24 W=24"),
          row("Saliency DECONV5 + threshold", 0.71, "deconv_threshold", ""),
          row("Alpha blending", 0.07, "alpha_blend", "H=720 W=1280"),
          row("Dilated", 0.95, "conv_dilated", "C=32 M=32 H=64 W=64"),
          row("Pixel shuffle", 0.96, "pixel_shuffle", "C=64 M=8 H=32 W=32"),
          row("Correlation", 0.74, "correlation", "C=32 H=64 W=64 D=11"),
          row("Depthwise", 0.63, "conv_depthwise", "C=32 H=64 W=64"),
          row("GEMM", 0.92, "gemm", "M=256 K=512 N=128"),
          row("Motion estimation", 0.74, "motion_estimation", "H=720 W=1280"),
          own("Plain 3x3", new BenchLayer("conv", "")),
          own("Odd extents", new BenchLayer("conv", "C=45 M=70 H=37 W=53")),
          own("Channels last", new BenchLayer("channels_last", "")),
          own("VGG-16 CONV6", conv(256, 256, 56)));

  /** Channels-last layers with a bias and a rescale, for the dense lanes. */
  private static final List<Workload> EIGHT_BIT =
      List.of(
          eightBit("3x3, 64 channels", "conv_int8", "C=64 M=64 H=56 W=56"),
          eightBit("3x3, 128 channels", "conv_int8", "C=128 M=128 H=28 W=28"),
          eightBit("3x3, 48 channels", "conv_int8", "C=48 M=48 H=28 W=28"),
          eightBit("3x3, odd picture", "conv_int8", "C=48 M=64 H=29 W=37"),
          eightBit("3x3, all odd", "conv_int8", "C=51 M=67 H=27 W=31"),
          eightBit("3x3, 3 channels", "conv_int8", "C=3 M=32 H=112 W=112 S=2"),
          eightBit("5x5, stride 2", "conv_int8", "C=32 M=64 H=56 W=56 K=5 S=2"),
          eightBit("5x5, stride 2, odd", "conv_int8", "C=24 M=40 H=53 W=45 K=5 S=2"),
          eightBit("1x1, 192 channels", "conv_int8", "C=192 M=64 H=28 W=28 K=1"),
          eightBit("GEMM", "gemm_int8", "M=256 K=512 N=128"),
          eightBit("GEMM, odd", "gemm_int8", "M=197 K=203 N=125"),
          eightBit("depthwise", "depthwise_int8", "C=96 H=56 W=56"),
          eightBit("depthwise, odd", "depthwise_int8", "C=72 H=29 W=37"));

  private static final String PICTURE = "H=480 W=640";

  /** The examples on 8-bit pictures, and 16-bit kernels in the spellings that are hard to run. */
  private static final List<Workload> VISION =
      List.of(
          vision("Sobel", "vision/sobel", PICTURE),
          vision("Gaussian", "vision/gaussian", PICTURE),
          vision("median", "vision/median", PICTURE),
          vision("morphology", "vision/morphology", PICTURE),
          vision("RGB to grey", "vision/rgb_to_grey", PICTURE),
          vision("RGB to YCbCr", "vision/rgb_to_ycbcr", PICTURE),
          vision("demosaic", "vision/demosaic", PICTURE),
          vision("gamma", "vision/gamma", PICTURE),
          vision("downscale", "vision/downscale", PICTURE),
          vision("upscale", "vision/upscale", "H=240 W=320"),
          vision("census", "vision/census", PICTURE),
          vision("census stereo", "vision/stereo_census", ""),
          vision("block stereo", "vision/stereo_blocks", ""),
          vision("Harris", "vision/harris", "H=240 W=320"),
          vision("bilateral", "bilateral", "H=128 W=192"),
          vision("16-bit grey", "spelled/grey", ""),
          vision("16-bit halving", "spelled/halve", ""),
          vision("16-bit doubling", "spelled/double", ""),
          vision("16-bit median", "spelled/median", ""),
          vision("16-bit corners", "spelled/corners", ""),
          vision("16-bit census", "spelled/census", ""),
          vision("16-bit Sobel taps", "spelled/sobel_taps", ""),
          vision("16-bit Sobel table", "spelled/sobel_table", ""),
          vision("16-bit box mean", "spelled/box_mean", ""),
          vision("16-bit Bayer cells", "spelled/bayer_cells", ""),
          vision("16-bit Bayer weights", "spelled/bayer_weights", ""),
          vision("16-bit offsets last", "spelled/offsets_last", ""));

  private Workloads() {}

  public static List<Workload> all() {
    return Stream.of(SIXTEEN_BIT, EIGHT_BIT, VISION).flatMap(List::stream).toList();
  }

  /** Those that show what a build is for. */
  public static List<Workload> suiting(BuildConfig build) {
    if (build.isDense()) {
      return EIGHT_BIT;
    }
    boolean runsEveryKernel =
        Stream.of(Feature.TABLES, Feature.STORES, Feature.PROGRAM_WORDS)
            .allMatch(f -> build.get(f) == f.standard());
    return runsEveryKernel
        ? Stream.concat(SIXTEEN_BIT.stream(), VISION.stream()).toList()
        : SIXTEEN_BIT;
  }

  private static Workload vision(String name, String file, String params) {
    return own("Vision: " + name, new BenchLayer(file, params));
  }

  private static Workload eightBit(String name, String file, String params) {
    return own("8-bit " + name, new BenchLayer(file, params));
  }

  private static BenchLayer conv(int from, int to, int size) {
    return new BenchLayer("layer", "C=" + from + " M=" + to + " N=" + size);
  }

  private static BenchLayer pooled(int from, int to, int size) {
    return pooled(conv(from, to, size).params());
  }

  private static BenchLayer pooled(String params) {
    return new BenchLayer("pooled_layer", params);
  }

  private static BenchLayer fc(int from, int to) {
    return new BenchLayer("fully_connected", "N=" + BATCH + " C=" + from + " M=" + to);
  }

  private static Workload row(String name, double paper, String file, String params) {
    return row(name, paper, List.of(new BenchLayer(file, params)));
  }

  private static Workload row(String name, double paper, List<BenchLayer> layers) {
    return network(name, paper, layers, List.of());
  }

  private static Workload network(
      String name, double paper, List<BenchLayer> single, List<BenchLayer> batched) {
    List<Workload.Part> parts = new ArrayList<>();
    single.forEach(layer -> parts.add(new Workload.Part(layer, 1)));
    batched.forEach(layer -> parts.add(new Workload.Part(layer, 1.0 / BATCH)));
    return new Workload(name, OptionalDouble.of(paper), parts);
  }

  private static Workload own(String name, BenchLayer layer) {
    return new Workload(name, OptionalDouble.empty(), List.of(new Workload.Part(layer, 1)));
  }
}
