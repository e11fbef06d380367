/* Multiplies two matrices on MERIT-z through the C driver, and checks the product.
 * `make example-c` runs it on the Verilated RTL. The merit_bench calls stand in for a SoC:
 * on a real one, use merit_mmio_read and merit_mmio_write, and your own memory and interrupt. */
#include <stdio.h>
#include <stdlib.h>

#include "gemm.h" /* merit compile examples/gemm.merit */
#include "merit_bench.h"
#include "merit_driver.h" /* merit generate */

enum { M = GEMM_AXIS0_A, K = GEMM_AXIS1_A, N = GEMM_AXIS1_B, FRACTION_BITS = 8 };

static int16_t a[M][K], b[K][N], c[M][N];

static uint32_t read_register(void *context, uint32_t offset) {
  (void)context;
  return merit_bench_read_register(offset);
}

static void write_register(void *context, uint32_t offset, uint32_t value) {
  (void)context;
  merit_bench_write_register(offset, value);
}

static void check(const char *step, enum merit_result result) {
  if (result != MERIT_OK) {
    fprintf(stderr, "%s: %s\n", step, merit_result_text(result));
    exit(1);
  }
}

static int count_wrong(void) {
  int wrong = 0;
  for (int i = 0; i < M; i++) {
    for (int j = 0; j < N; j++) {
      int32_t sum = 0;
      for (int k = 0; k < K; k++) sum += (a[i][k] * b[k][j]) >> FRACTION_BITS;
      wrong += c[i][j] != sum;
    }
  }
  return wrong;
}

int main(void) {
  const struct merit_device device = {read_register, write_register, NULL};
  const uint32_t addresses[GEMM_TENSORS] = {
      [GEMM_TENSOR_A] = 0x80000002, [GEMM_TENSOR_B] = 0x80100ffa, [GEMM_TENSOR_C] = 0xc0000046};

  merit_bench_open("ddr3", 1);
  check("probe", merit_probe(&device, NULL));

  for (int k = 0; k < K; k++) {
    for (int i = 0; i < M; i++) a[i][k] = (int16_t)(rand() % 801 - 400);
    for (int j = 0; j < N; j++) b[k][j] = (int16_t)(rand() % 801 - 400);
  }
  merit_bench_write_memory(addresses[GEMM_TENSOR_A], a, sizeof a);
  merit_bench_write_memory(addresses[GEMM_TENSOR_B], b, sizeof b);

  check("load", merit_load(&device, gemm_kernel, sizeof gemm_kernel, addresses, GEMM_TENSORS));
  check("start", merit_start(&device));
  merit_bench_wait_for_interrupt(10000000);
  check("run", merit_wait(&device, 0));
  merit_bench_read_memory(addresses[GEMM_TENSOR_C], c, sizeof c);

  struct merit_totals totals;
  merit_read_totals(&device, &totals);
  merit_bench_close();

  int wrong = count_wrong();
  printf("%d of %d elements are right, after %llu cycles on %d ALUs\n", M * N - wrong, M * N,
         (unsigned long long)totals.cycles, MERIT_TAUS * MERIT_LANES);
  return wrong != 0;
}
