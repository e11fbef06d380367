package merit.verif.cosim;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import merit.compiler.network.FlowTensor;
import merit.compiler.network.plan.NetworkImage;
import merit.compiler.network.plan.NetworkPlan;
import merit.ref.golden.GoldenModel;
import merit.ref.host.CommandList;
import merit.ref.host.ListCommand;
import merit.ref.host.Location;
import merit.ref.kernel.Pipeline;
import merit.ref.kernel.TensorDecl;
import merit.ref.tensor.Tensor;

/**
 * Performs a command list with the golden model, on two arrays that start as noise. A copy spoils
 * its target when it is queued, and arrives only when it is waited for. So a plan that reads a
 * tensor too early or too late gives a wrong result, with no RTL.
 */
final class ListInterpreter {
  private final NetworkPlan plan;
  private final NetworkImage image;
  private final byte[] dram;
  private final byte[] shared;
  private final Random noise = new Random(1);

  ListInterpreter(NetworkPlan plan) {
    this.plan = plan;
    image = plan.image();
    dram = new byte[(int) image.memoryBytes()];
    shared = new byte[plan.build().sharedBytes()];
    noise.nextBytes(dram);
    noise.nextBytes(shared);
  }

  /** Gives the outputs by name, with the shapes that the file declares. */
  Map<String, Tensor> run(Pipeline file, Map<String, Tensor> inputs) {
    plan.flow().inputs().forEach(port -> write(place(port), inputs.get(port.name())));
    Deque<ListCommand.Copy> queued = new ArrayDeque<>();
    for (ListCommand command : image.list().commands()) {
      if (command instanceof ListCommand.Copy copy) {
        byte[] spoiled = new byte[length(copy)];
        noise.nextBytes(spoiled);
        System.arraycopy(spoiled, 0, shared, (int) copy.to(), spoiled.length);
        queued.add(copy);
      } else if (command instanceof ListCommand.Wait wait) {
        while (queued.size() > wait.unfinished()) {
          ListCommand.Copy copy = queued.remove();
          System.arraycopy(dram, (int) copy.from(), shared, (int) copy.to(), length(copy));
        }
      } else {
        run((ListCommand.Run) command);
      }
    }
    Map<String, Tensor> outputs = new LinkedHashMap<>();
    for (TensorDecl output : file.outputs()) {
      outputs.put(output.name(), read(place(plan.flow().outputs().get(outputs.size())), output));
    }
    return outputs;
  }

  private void run(ListCommand.Run run) {
    Map<String, Tensor> tensors = new HashMap<>();
    for (TensorDecl tensor : run.kernel().tensors()) {
      Location at = run.location(tensor.name());
      tensors.put(tensor.name(), read(at, tensor));
      for (TensorDecl output : run.kernel().outputs()) {
        if (!output.equals(tensor)
            && at.overlaps(tensor.bytes(), run.location(output.name()), output.bytes())) {
          throw new AssertionError(
              run.name() + ": " + output.name() + " overlaps " + tensor.name());
        }
      }
    }
    GoldenModel.runInto(run.kernel(), plan.build().accBits(), tensors, tensors);
    run.kernel().outputs().forEach(one -> write(run.location(one.name()), tensors.get(one.name())));
  }

  private int length(ListCommand.Copy copy) {
    return (int) CommandList.wholeLines(plan.build(), copy.bytes());
  }

  private Location place(FlowTensor port) {
    return Location.dram(image.layout().offset(port));
  }

  private Tensor read(Location at, TensorDecl declared) {
    Tensor data = Tensor.zeros(declared.shape(), declared.type());
    data.setBytes(0, data.size(), memory(at));
    return data;
  }

  private void write(Location at, Tensor data) {
    memory(at).put(data.toBytes());
  }

  private ByteBuffer memory(Location at) {
    return ByteBuffer.wrap(at.isShared() ? shared : dram).position((int) at.offset());
  }
}
