package merit.compiler.network;

import java.util.List;
import merit.ref.tensor.Tensor;

/** Runs one {@link Dataflow}, as often as it is asked to. It holds the constants already. */
public interface NetworkEngine {
  /** Sets an input, which must be done before each run. The data may have any shape. */
  void write(FlowTensor input, Tensor data);

  /** Runs all launches, and gives the figures of each. */
  List<Figures> run();

  /** An output, with one axis. */
  Tensor read(FlowTensor output);

  /** The DRAM that the network takes on a device. */
  long memoryBytes();
}
