package merit.compiler.onnx.run;

import merit.compiler.onnx.Network;

/** Runs the kernels of one network on a block of memory that keeps its contents between them. */
public interface NetworkEngine extends AutoCloseable {
  void write(long offset, short[] values);

  short[] read(long offset, int count);

  Figures run(Network.Launch launch);

  @Override
  default void close() {}
}
