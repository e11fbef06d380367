package merit.gpu;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import merit.ref.ToolException;
import merit.ref.kernel.Kernel;
import merit.ref.tensor.Tensor;
import org.jocl.CL;
import org.jocl.CLException;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_kernel;
import org.jocl.cl_mem;
import org.jocl.cl_program;

/** A program compiled for one device. It can run many times, one run at a time. */
public final class OpenClKernel implements AutoCloseable {
  private final OpenClDevice device;
  private final GpuProgram program;
  private final cl_kernel compiled;

  OpenClKernel(OpenClDevice device, GpuProgram program) {
    this(device, program, program.source(Dialect.OPENCL), program.name());
  }

  /** The program is the kernel of that name in the text. */
  OpenClKernel(OpenClDevice device, GpuProgram program, String text, String name) {
    this.device = device;
    this.program = program;
    String[] source = {text};
    cl_program built = CL.clCreateProgramWithSource(device.context, 1, source, null, null);
    try {
      CL.clBuildProgram(built, 0, null, "-w", null, null);
      compiled = CL.clCreateKernel(built, name, null);
    } catch (CLException e) {
      throw failure("compile", e);
    } finally {
      CL.clReleaseProgram(built);
    }
  }

  /** Gives the outputs by name. Elements that are never stored are 0. */
  public Map<String, Tensor> run(Map<String, Tensor> inputs) {
    Map<String, Tensor> outputs = program.plan.kernel().zeroOutputs();
    runInto(inputs, outputs);
    return outputs;
  }

  /** Runs into the given outputs, and leaves untouched the elements that are never stored. */
  public void runInto(Map<String, Tensor> inputs, Map<String, Tensor> outputs) {
    Kernel kernel = program.plan.kernel();
    List<Tensor> arguments = new ArrayList<>();
    kernel.inputs().forEach(input -> arguments.add(input.from(inputs)));
    kernel.outputs().forEach(output -> arguments.add(output.target(outputs)));

    List<cl_mem> buffers = new ArrayList<>();
    try {
      for (Tensor argument : arguments) {
        buffers.add(upload(argument));
        int number = buffers.size() - 1;
        CL.clSetKernelArg(compiled, number, Sizeof.cl_mem, Pointer.to(buffers.get(number)));
      }
      launch();
      for (int number = kernel.inputs().size(); number < arguments.size(); number++) {
        download(buffers.get(number), arguments.get(number));
      }
    } catch (CLException e) {
      throw failure("run", e);
    } finally {
      buffers.forEach(CL::clReleaseMemObject);
    }
  }

  @Override
  public void close() {
    CL.clReleaseKernel(compiled);
  }

  private cl_mem upload(Tensor data) {
    long flags = CL.CL_MEM_READ_WRITE | CL.CL_MEM_COPY_HOST_PTR;
    return CL.clCreateBuffer(device.context, flags, bytes(data), pointer(data), null);
  }

  private void launch() {
    GpuTiling tiling = program.plan.tiling();
    long[] all = {tiling.blocks() * tiling.threads()};
    long[] block = {tiling.threads()};
    CL.clEnqueueNDRangeKernel(device.queue, compiled, 1, null, all, block, 0, null, null);
    CL.clFinish(device.queue);
  }

  private void download(cl_mem buffer, Tensor data) {
    CL.clEnqueueReadBuffer(
        device.queue, buffer, true, 0, bytes(data), pointer(data), 0, null, null);
  }

  private static long bytes(Tensor data) {
    return (long) data.type().bytes() * data.size();
  }

  private static Pointer pointer(Tensor data) {
    return switch (data.type()) {
      case INT8, UINT8 -> Pointer.to((byte[]) data.array());
      case INT16 -> Pointer.to((short[]) data.array());
      case INT32 -> Pointer.to((int[]) data.array());
    };
  }

  private ToolException failure(String action, CLException cause) {
    return new ToolException(
        "the OpenCL device %s could not %s %s: %s"
            .formatted(device.name(), action, program.name(), cause.getMessage()),
        cause);
  }
}
