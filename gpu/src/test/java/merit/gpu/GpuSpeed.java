package merit.gpu;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import merit.ref.golden.GoldenModel;
import merit.ref.kernel.Kernel;
import merit.ref.lang.KernelParser;
import merit.ref.tensor.Tensor;
import merit.verif.speed.Stopwatch;

/** Times tiled OpenCL, naive OpenCL and the golden model on the paper's GPU workloads. */
public final class GpuSpeed {
  private static final int ACC_BITS = 32;
  private static final int ROUNDS = 5;

  /** The examples that make up a workload, whose times are added. */
  private record Workload(String name, Map<String, Long> params, List<String> passes) {}

  private GpuSpeed() {}

  /** The one argument is the folder of the examples. */
  public static void main(String[] args) {
    try (OpenClDevice device = OpenClDevice.open()) {
      System.out.printf(
          "%s, best of %d runs, with copies to and from it%n%n", device.name(), ROUNDS);
      System.out.println("| Workload | Tiled, ms | Naive, ms | Golden model, ms | Naive / tiled |");
      System.out.println("|---|--:|--:|--:|--:|");
      for (Workload workload : workloads()) {
        double[] total = new double[3];
        for (String pass : workload.passes) {
          double[] ms =
              time(device, KernelParser.parse(Path.of(args[0], pass + ".merit"), workload.params));
          Arrays.setAll(total, rival -> total[rival] + ms[rival]);
        }
        System.out.printf(
            "| %s | %.1f | %.1f | %.0f | %.2f |%n",
            workload.name, total[0], total[1], total[2], total[1] / total[0]);
      }
    }
  }

  private static List<Workload> workloads() {
    List<Workload> workloads = new ArrayList<>();
    for (long taps : new long[] {3, 30}) {
      workloads.add(
          new Workload(
              "Separable filter, k = " + taps,
              Map.of("H", 720L, "W", 1280L, "K", taps),
              List.of("separable_rows", "separable_columns")));
    }
    workloads.add(
        new Workload(
            "Motion estimation", Map.of("H", 720L, "W", 1280L), List.of("motion_estimation")));
    for (long stride = 1; stride <= 2; stride++) {
      for (long taps : new long[] {3, 9}) {
        workloads.add(
            new Workload(
                "Convolution, %1$dx%1$d, stride %2$d".formatted(taps, stride),
                Map.of("C", 32L, "M", 32L, "H", 64L, "W", 64L, "K", taps, "STRIDE", stride),
                List.of("conv_strided")));
      }
    }
    return workloads;
  }

  private static double[] time(OpenClDevice device, Kernel kernel) {
    Map<String, Tensor> inputs = new HashMap<>();
    kernel
        .inputs()
        .forEach(in -> inputs.put(in.name(), Tensor.random(in.shape(), in.type(), inputs.size())));
    try (OpenClKernel tiled = device.load(GpuProgram.tiled(kernel, ACC_BITS));
        OpenClKernel naive = device.load(GpuProgram.naive(kernel, ACC_BITS))) {
      Map<String, Tensor> expected = GoldenModel.run(kernel, ACC_BITS, inputs).outputs();
      if (!tiled.run(inputs).equals(expected) || !naive.run(inputs).equals(expected)) {
        throw new IllegalStateException(
            kernel.position().file() + " differs from the golden model");
      }
      return Stopwatch.best(
          ROUNDS,
          () -> tiled.run(inputs),
          () -> naive.run(inputs),
          () -> GoldenModel.run(kernel, ACC_BITS, inputs));
    }
  }
}
