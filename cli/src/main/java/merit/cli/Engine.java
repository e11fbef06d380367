package merit.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import merit.compiler.network.NetworkEngine;
import merit.onnx.Network;
import merit.ref.golden.Warning;
import merit.ref.kernel.Pipeline;
import merit.ref.tensor.Tensor;
import merit.verif.report.Page;

/** Something that runs kernels for {@code merit run}. */
interface Engine extends AutoCloseable {
  /**
   * What a run gave.
   *
   * @param summary the lines to print
   * @param figures the report's entries that this engine measured
   * @param mismatch what differed from the golden model, or empty if nothing did
   * @param sections what this engine adds to an HTML report
   */
  record Result(
      Map<String, Tensor> outputs,
      List<Warning> warnings,
      List<String> summary,
      Map<String, Object> figures,
      String mismatch,
      List<Page.Section> sections) {}

  /**
   * What an engine needs from the command that opened it.
   *
   * @param command the command line, quoted for a shell
   */
  record Context(long seed, String command, boolean wantsPage, PrintWriter err) {}

  Result run(Pipeline file, Map<String, Tensor> inputs);

  /** The result works until this engine is closed. */
  NetworkEngine load(Network network);

  @Override
  default void close() {}
}
