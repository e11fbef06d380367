package merit.gpu;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import merit.ref.ToolException;
import org.jocl.CL;
import org.jocl.CLException;
import org.jocl.Pointer;
import org.jocl.cl_command_queue;
import org.jocl.cl_context;
import org.jocl.cl_device_id;
import org.jocl.cl_platform_id;

/** The machine's first OpenCL GPU, or failing that its first device of any kind. */
public final class OpenClDevice implements AutoCloseable {
  private static final String NO_DEVICE =
      "no OpenCL device was found. Install your GPU's OpenCL driver or, to run on the CPU:\n"
          + "  sudo apt-get install pocl-opencl-icd ocl-icd-libopencl1";

  private final cl_device_id id;
  final cl_context context;
  final cl_command_queue queue;

  // The replacement of clCreateCommandQueue needs OpenCL 2.0, which not every driver has.
  @SuppressWarnings("deprecation")
  private OpenClDevice(cl_device_id id) {
    this.id = id;
    context = CL.clCreateContext(null, 1, new cl_device_id[] {id}, null, null, null);
    queue = CL.clCreateCommandQueue(context, id, 0, null);
  }

  /** Throws a {@link ToolException} that says what to install if there is no device. */
  public static OpenClDevice open() {
    try {
      CL.setExceptionsEnabled(true);
      return new OpenClDevice(
          first(CL.CL_DEVICE_TYPE_GPU)
              .or(() -> first(CL.CL_DEVICE_TYPE_ALL))
              .orElseThrow(() -> new ToolException(NO_DEVICE)));
    } catch (CLException | LinkageError | UnsupportedOperationException e) {
      throw new ToolException(NO_DEVICE, e);
    }
  }

  public String name() {
    long[] size = new long[1];
    CL.clGetDeviceInfo(id, CL.CL_DEVICE_NAME, 0, null, size);
    byte[] name = new byte[(int) size[0]];
    CL.clGetDeviceInfo(id, CL.CL_DEVICE_NAME, name.length, Pointer.to(name), null);
    return new String(name, UTF_8).trim();
  }

  /** Compiles a program for this device. */
  public OpenClKernel load(GpuProgram program) {
    return new OpenClKernel(this, program);
  }

  @Override
  public void close() {
    CL.clReleaseCommandQueue(queue);
    CL.clReleaseContext(context);
  }

  private static Optional<cl_device_id> first(long type) {
    int[] count = new int[1];
    CL.clGetPlatformIDs(0, null, count);
    cl_platform_id[] platforms = new cl_platform_id[count[0]];
    CL.clGetPlatformIDs(platforms.length, platforms, null);
    for (cl_platform_id platform : platforms) {
      try {
        cl_device_id[] device = new cl_device_id[1];
        CL.clGetDeviceIDs(platform, type, 1, device, null);
        return Optional.of(device[0]);
      } catch (CLException e) {
        if (e.getStatus() != CL.CL_DEVICE_NOT_FOUND) {
          throw e;
        }
      }
    }
    return Optional.empty();
  }
}
