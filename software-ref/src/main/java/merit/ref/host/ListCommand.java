package merit.ref.host;

import java.util.Map;
import java.util.Objects;
import merit.ref.contract.Descriptor;
import merit.ref.contract.ListFormat;
import merit.ref.kernel.Kernel;

/** One step of a {@link CommandList}. It begins when all kernels before it have ended. */
public sealed interface ListCommand {
  /**
   * Runs a kernel to its end.
   *
   * <p>Only the descriptor words that differ from the run before are in the list, at 8 bytes and
   * one cycle each. So the same descriptor on other tensors costs an entry for each tensor that
   * moved, and another descriptor about 50 to 130. They are fetched while earlier kernels run.
   *
   * @param name for messages and reports
   * @param tensors the place of each of the kernel's tensors, aligned as its type requires
   */
  record Run(String name, Kernel kernel, Descriptor descriptor, Map<String, Location> tensors)
      implements ListCommand {
    public Run {
      tensors = Map.copyOf(tensors);
    }

    public Location location(String tensor) {
      return Objects.requireNonNull(tensors.get(tensor), tensor);
    }
  }

  /**
   * Queues a copy from DRAM into the shared SRAM, and goes on at once. Copies are made in their
   * order while later kernels run, whenever the kernel has no DRAM read in flight. Each costs one
   * DRAM latency beside its bytes. Up to {@link ListFormat#QUEUED_COPIES} can wait.
   *
   * @param from the offset in DRAM, a multiple of the bus line
   * @param to the offset in the shared SRAM, a multiple of the bus line
   * @param bytes the whole of the last line is copied too
   */
  record Copy(long from, long to, long bytes) implements ListCommand {}

  /**
   * Waits for all copies so far but the latest {@code unfinished}. Until a wait has covered a copy,
   * no kernel may touch its target or write its source.
   */
  record Wait(int unfinished) implements ListCommand {
    public static final Wait ALL = new Wait(0);
  }
}
