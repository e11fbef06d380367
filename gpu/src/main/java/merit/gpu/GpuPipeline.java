package merit.gpu;

import java.util.List;
import merit.ref.kernel.Pipeline;
import merit.ref.kernel.TensorDecl;

/** A file of any number of nests as GPU source: one kernel for each, with the temps in buffers. */
public final class GpuPipeline {
  private GpuPipeline() {}

  public static String source(Pipeline file, int accBits, Dialect dialect) {
    List<GpuProgram> nests = file.nests().stream().map(n -> GpuProgram.tiled(n, accBits)).toList();
    if (file.isKernel()) {
      return nests.get(0).source(dialect);
    }
    String prefix = nests.get(0).name();
    Helpers helpers = new Helpers(dialect, accBits);
    StringBuilder head = new StringBuilder("// Launch these kernels in this order:\n");
    StringBuilder functions = new StringBuilder();
    StringBuilder calls = new StringBuilder();
    for (int number = 0; number < nests.size(); number++) {
      GpuProgram nest = nests.get(number);
      String name = (dialect == Dialect.CUDA ? "kernel" : prefix + "_") + (number + 1);
      List<String> arguments =
          file.nests().get(number).tensors().stream().map(file::holder).toList();
      head.append("//   " + name + "(" + String.join(", ", arguments) + ")\n");
      functions.append(nest.comment() + nest.function(name, dialect, helpers) + "\n");
      calls.append(nest.call(name, file::holder));
      calls.append("\n  if (cudaError_t status = cudaGetLastError()) return status;\n  ");
      helpers.nextNest();
    }
    String body = helpers.definitions() + functions;
    if (dialect == Dialect.OPENCL) {
      return head + "\n" + body;
    }
    List<TensorDecl> written = file.tensors().subList(file.inputs().size(), file.tensors().size());
    return head
        + GpuProgram.cudaHeader(
            prefix, body, file.inputs(), written, calls + "return cudaSuccess;");
  }
}
