package merit.verif.check;

import java.util.SplittableRandom;
import merit.verif.sim.MemoryModel;

/**
 * All that decides a trial, besides its build and its kernel.
 *
 * @param seed decides the data, the addresses, the jitter, the power-on contents and a drawn tiling
 * @param memory the name of a {@link MemoryModel}
 * @param latency the added latency, if the memory is {@code ideal}
 * @param bestTiling whether to take the compiler's choice, or to draw some legal tiling
 */
public record Conditions(
    long seed, String memory, int latency, boolean bestTiling, Disturbance disturbance) {

  public static Conditions draw(long seed) {
    SplittableRandom random = new SplittableRandom(seed).split();
    int kind = random.nextInt(10);
    String memory = kind < 6 ? "jitter" : kind < 9 ? "ideal" : "ddr3";
    int latency = kind == 8 ? random.nextInt(1, 200) : 0;
    Disturbance[] all = Disturbance.values();
    Disturbance disturbance =
        random.nextInt(5) == 0 ? all[random.nextInt(1, all.length)] : Disturbance.NONE;
    return new Conditions(seed, memory, latency, random.nextInt(8) == 0, disturbance);
  }

  /** Whether the kernel first runs several times in a list, which then takes the disturbance. */
  public boolean runsList() {
    return new SplittableRandom(seed + 1).nextInt(disturbance == Disturbance.NONE ? 10 : 2) == 0;
  }

  public MemoryModel memoryModel() {
    MemoryModel model = MemoryModel.named(memory);
    return model instanceof MemoryModel.Ideal ? new MemoryModel.Ideal(latency) : model;
  }
}
