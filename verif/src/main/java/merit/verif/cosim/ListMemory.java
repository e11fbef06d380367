package merit.verif.cosim;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import merit.ref.contract.BuildConfig;
import merit.ref.host.CommandList;
import merit.ref.host.ListCommand.Copy;
import merit.ref.host.ListCommand.Run;
import merit.ref.host.ListCommand.Wait;
import merit.ref.host.Location;
import merit.ref.kernel.TensorDecl;
import merit.ref.tensor.Tensor;
import merit.verif.sim.AddressRange;
import merit.verif.sim.SimulatedMemory;

/**
 * The two memories of a running list. DRAM is the simulated one. The shared SRAM is kept twice: as
 * the bench saw it written, and as the list says it should be, with each copy made at once. The
 * golden model reads the second, so a copy that comes late or goes astray changes a result.
 */
final class ListMemory {
  private final SimulatedMemory memory;
  private final long base;
  private final BuildConfig build;
  private final byte[] intended;
  private final Deque<Copy> unfinished = new ArrayDeque<>();
  private final List<Copy> moving = new ArrayList<>();

  ListMemory(CoSimulation rtl, long base) {
    this.base = base;
    build = rtl.build();
    memory = rtl.simulator().memory();
    intended = memory.readShared(0, build.sharedBytes());
  }

  void follow(Copy copy) {
    int bytes = (int) CommandList.wholeLines(build, copy.bytes());
    byte[] data = memory.readBytes(base + copy.from(), bytes);
    System.arraycopy(data, 0, intended, (int) copy.to(), bytes);
    Copy whole = new Copy(copy.from(), copy.to(), bytes);
    unfinished.add(whole);
    moving.add(whole);
  }

  void follow(Wait wait) {
    while (unfinished.size() > wait.unfinished()) {
      unfinished.remove();
    }
  }

  /**
   * Until the next call, the hardware may touch only the list, the copies that no earlier kernel
   * has waited for, and the tensors of these kernels.
   */
  void allow(AddressRange list, List<Run> runs) {
    List<AddressRange> reads = new ArrayList<>(List.of(list));
    List<AddressRange> writes = new ArrayList<>();
    List<AddressRange> shared = new ArrayList<>();
    for (Copy copy : moving) {
      reads.add(new AddressRange(base + copy.from(), copy.bytes()));
      shared.add(new AddressRange(copy.to(), copy.bytes()));
    }
    for (Run run : runs) {
      for (TensorDecl tensor : run.kernel().tensors()) {
        Location at = run.location(tensor.name());
        boolean written = run.kernel().outputs().contains(tensor);
        if (!at.isShared()) {
          (written ? writes : reads).add(new AddressRange(base + at.offset(), tensor.bytes()));
        } else if (written) {
          shared.add(new AddressRange(at.offset(), tensor.bytes()));
        }
      }
    }
    memory.allow(reads, writes);
    memory.allowShared(shared);
    moving.clear();
    moving.addAll(unfinished);
  }

  /** Some of a kernel's tensors, as they should be now. */
  Map<String, Tensor> read(Run run, List<TensorDecl> declared) {
    Map<String, Tensor> tensors = new LinkedHashMap<>();
    for (TensorDecl tensor : declared) {
      Location at = run.location(tensor.name());
      if (at.isShared()) {
        Tensor data = Tensor.zeros(tensor.shape(), tensor.type());
        data.setBytes(0, data.size(), ByteBuffer.wrap(intended).position((int) at.offset()));
        tensors.put(tensor.name(), data);
      } else {
        tensors.put(tensor.name(), memory.read(base + at.offset(), tensor.shape(), tensor.type()));
      }
    }
    return tensors;
  }

  /** What a kernel has left in its outputs. Later kernels are judged from that. */
  Map<String, Tensor> results(Run run) {
    for (TensorDecl output : run.kernel().outputs()) {
      Location at = run.location(output.name());
      if (at.isShared()) {
        byte[] seen = memory.readShared(at.offset(), (int) output.bytes());
        System.arraycopy(seen, 0, intended, (int) at.offset(), seen.length);
      }
    }
    return read(run, run.kernel().outputs());
  }
}
