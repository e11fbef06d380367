package merit.gpu;

/** The languages that a kernel can be emitted in, and the few words in which they differ. */
public enum Dialect {
  CUDA,
  OPENCL;

  /** What goes before a helper function. */
  String helper() {
    return pick("static __device__ __forceinline__", "static inline");
  }

  String table() {
    return pick("static __device__ const short", "__constant short");
  }

  String pointer(String type) {
    return pick(type + " *__restrict__", "__global " + type + " *restrict");
  }

  /** The signed type of 64 bits. */
  String wide() {
    return pick("long long", "long");
  }

  /** Asking CUDA for only two resident blocks keeps it from spilling registers to fit more. */
  String entry(int threads) {
    return pick(
        "static __global__ void __launch_bounds__(" + threads + ", 2)",
        "__kernel __attribute__((reqd_work_group_size(" + threads + ", 1, 1))) void");
  }

  String shared() {
    return pick("__shared__", "__local");
  }

  String barrier() {
    return pick("__syncthreads();", "barrier(CLK_LOCAL_MEM_FENCE);");
  }

  String thread() {
    return pick("threadIdx.x", "get_local_id(0)");
  }

  String block() {
    return pick("blockIdx.x", "get_group_id(0)");
  }

  private String pick(String cuda, String opencl) {
    return this == CUDA ? cuda : opencl;
  }
}
