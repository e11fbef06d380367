/* Every result of the driver. The argument is gemm.bin; other.h is gemm for another build,
 * and typed.h has tensors of three elements each of int8, int32 and uint8. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "gemm.h"
#include "merit_bench.h"
#include "merit_driver.h"
#include "other.h"
#include "typed.h"

#define CHECK(condition)                                      \
  do {                                                        \
    if (!(condition)) {                                       \
      fprintf(stderr, "line %d: %s\n", __LINE__, #condition); \
      exit(1);                                                \
    }                                                         \
  } while (0)

enum { WORDS = sizeof gemm_kernel / 4, PATIENCE = 1000000 };

static unsigned writes, reads;
static uint32_t image[WORDS + 1];
static const uint32_t places[] = {0x10002, 0x20ffe, 0u - 2 * GEMM_ELEMENTS_C};

static uint32_t read_register(void *context, uint32_t offset) {
  (void)context;
  reads++;
  return merit_bench_read_register(offset);
}

static void write_register(void *context, uint32_t offset, uint32_t value) {
  (void)context;
  writes++;
  merit_bench_write_register(offset, value);
}

static const struct merit_device device = {read_register, write_register, NULL};

static enum merit_result load_at(uint32_t a, uint32_t b, uint32_t c) {
  const uint32_t addresses[] = {a, b, c};
  return merit_load(&device, image, sizeof gemm_kernel, addresses, 3);
}

static enum merit_result load(void) { return load_at(places[0], places[1], places[2]); }

static void refusals_write_nothing(void) {
  writes = 0;
  for (size_t n = 0; n < WORDS; n++) {
    image[n] ^= 1u << n % 32;
    CHECK(load() == (n == MERIT_IMAGE_AT_VERSION ? MERIT_WRONG_VERSION : MERIT_BAD_IMAGE));
    image[n] ^= 1u << n % 32;
    CHECK(merit_load(&device, image, 4 * n, places, 3) == MERIT_BAD_IMAGE);
  }
  CHECK(merit_load(&device, other_kernel, sizeof other_kernel, places, 3) == MERIT_WRONG_BUILD);
  CHECK(merit_load(&device, image, sizeof gemm_kernel, places, 2) == MERIT_BAD_ADDRESS);
  CHECK(load_at(0x10001, 0x20000, 0x30000) == MERIT_BAD_ADDRESS);
  CHECK(load_at(0x10000, 0x20000, places[2] + 2) == MERIT_BAD_ADDRESS);
  CHECK(load_at(0x10000, 0x20000, 0x20000 + 2 * GEMM_ELEMENTS_B - 2) == MERIT_BAD_ADDRESS);
  CHECK(writes == 0);
  CHECK(load_at(0x20000, 0x20000, 0x20000 + 2 * GEMM_ELEMENTS_B) == MERIT_OK);
}

static int typed_fits(uint32_t a, uint32_t b, uint32_t c) {
  const uint32_t addresses[] = {a, b, c};
  return merit_load(&device, typed_kernel, sizeof typed_kernel, addresses, 3) != MERIT_BAD_ADDRESS;
}

static void addresses_follow_the_types(void) {
  CHECK(sizeof(TYPED_TYPE_B) == 4 && (TYPED_TYPE_A)-1 == -1 && (TYPED_TYPE_C)-1 == 255);
  CHECK(TYPED_BYTES_A == 3 && TYPED_BYTES_B == 12);
  CHECK(typed_fits(2, 12, 6) && typed_fits(4, 4, 16) && typed_fits(0, 4, 0u - 4));
  CHECK(!typed_fits(1, 12, 6) && !typed_fits(2, 14, 6) && !typed_fits(2, 12, 7));
  CHECK(!typed_fits(2, 12, 4) && !typed_fits(2, 12, 22) && !typed_fits(0, 4, 0u - 2));
}

/* Runs the loaded kernel onto a cleared output. */
static void run(int16_t product[GEMM_ELEMENTS_C]) {
  memset(product, 0, 2 * GEMM_ELEMENTS_C);
  merit_bench_write_memory(places[2], product, 2 * GEMM_ELEMENTS_C);
  CHECK(merit_start(&device) == MERIT_OK);
  CHECK(merit_wait(&device, PATIENCE) == MERIT_OK);
  CHECK(merit_status(&device) == 0);
  merit_bench_read_memory(places[2], product, 2 * GEMM_ELEMENTS_C);
}

static void counters_tell_of_the_run(void) {
  struct merit_totals totals;
  uint64_t points = 0;
  merit_read_totals(&device, &totals);
  for (unsigned tau = 0; tau < MERIT_TAUS; tau++) {
    points += merit_read_counter(&device, tau, MERIT_COUNTER_POINTS);
  }
  CHECK(points * MERIT_LANES >= GEMM_ELEMENTS_C * GEMM_AXIS1_A);
  CHECK(points <= totals.cycles * MERIT_TAUS);
  CHECK(totals.read_beats * MERIT_AXI_BITS >= 16 * (GEMM_ELEMENTS_A + GEMM_ELEMENTS_B));
  CHECK(totals.write_beats * MERIT_AXI_BITS >= 16 * GEMM_ELEMENTS_C);
  CHECK(merit_read_counter(&device, 1u << 26, MERIT_COUNTER_POINTS) == 0);
  CHECK(merit_read_counter(&device, 0, MERIT_COUNTER_STRIDE / 4) == 0);
}

static void stopped_runs_are_reported(void) {
  CHECK(merit_start(&device) == MERIT_OK);
  reads = 0;
  CHECK(merit_wait(&device, 4) == MERIT_BUSY && reads == 5);
  CHECK(merit_start(&device) == MERIT_BUSY && load() == MERIT_BUSY);
  CHECK(merit_abort(&device, PATIENCE) == MERIT_ABORTED);
  CHECK(merit_status(&device) == MERIT_STATUS_ABORTED);

  merit_bench_fail_read(3);
  CHECK(merit_start(&device) == MERIT_OK);
  CHECK(merit_wait(&device, PATIENCE) == MERIT_READ_ERROR);
  CHECK(merit_status(&device) == MERIT_STATUS_READ_ERROR);
  merit_bench_fail_write(2);
  CHECK(merit_start(&device) == MERIT_OK);
  CHECK(merit_wait(&device, PATIENCE) == MERIT_WRITE_ERROR);
  CHECK(merit_status(&device) == MERIT_STATUS_WRITE_ERROR);

  CHECK(merit_start(&device) == MERIT_OK);
  merit_bench_reset();
  CHECK(merit_wait(&device, PATIENCE) == MERIT_WAS_RESET);
  CHECK(merit_start(&device) == MERIT_WRONG_BUILD);
}

/* An array stands in for the port, to give answers that the bench cannot. */
static void memory_mapped_port(void) {
  static uint32_t port[MERIT_PORT_BYTES / 4];
  const struct merit_device mapped = {merit_mmio_read, merit_mmio_write, port};
  CHECK(merit_probe(&mapped, NULL) == MERIT_NO_DEVICE);
  port[MERIT_REG_ID / 4] = MERIT_ID;
  CHECK(merit_probe(&mapped, NULL) == MERIT_WRONG_VERSION);
  port[MERIT_REG_STATUS / 4] = MERIT_STATUS_DONE;
  CHECK(merit_wait(&mapped, 0) == MERIT_OK);
  CHECK(port[MERIT_REG_CONTROL / 4] == MERIT_CONTROL_ACKNOWLEDGE);
}

int main(int count, char **arguments) {
  static int16_t first[GEMM_ELEMENTS_C], second[GEMM_ELEMENTS_C];
  FILE *file = fopen(arguments[count - 1], "rb");
  CHECK(file && fread(image, 1, sizeof image, file) == sizeof gemm_kernel && fclose(file) == 0);
  CHECK(memcmp(image, gemm_kernel, sizeof gemm_kernel) == 0);

  uint32_t build;
  merit_bench_open("jitter", 3);
  CHECK(merit_probe(&device, &build) == MERIT_OK);
  CHECK(build == MERIT_BUILD && build == GEMM_KERNEL_BUILD && build != OTHER_KERNEL_BUILD);
  CHECK(MERIT_BUILD_ACC_BITS(build) + 16 == MERIT_ACC_BITS);
  refusals_write_nothing();
  addresses_follow_the_types();

  CHECK(load() == MERIT_OK);
  run(first);
  counters_tell_of_the_run();
  stopped_runs_are_reported();
  CHECK(load() == MERIT_OK);
  run(second);
  CHECK(memcmp(first, second, sizeof first) == 0 && (first[0] | first[1] | first[2]) != 0);
  merit_bench_close();

  memory_mapped_port();
  puts("all checks passed");
  return 0;
}
