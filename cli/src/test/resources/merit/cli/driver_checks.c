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

#define TOP (UINT64_C(1) << MERIT_ADDRESS_BITS)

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

/* An array stands in for a port with 32 address bits, to give answers that the bench cannot. */
static uint32_t port[MERIT_PORT_BYTES / 4] = {[MERIT_REG_BUS / 4] = 32};
static const struct merit_device mapped = {merit_mmio_read, merit_mmio_write, port};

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
  const uint64_t too_high[] = {0x10000, 0x20000, TOP - 2 * GEMM_ELEMENTS_C + 2};
  const uint64_t wrapping[] = {0x10000, 0x20000, (uint64_t)-2};
  CHECK(merit_load64(&device, image, sizeof gemm_kernel, too_high, 3) == MERIT_BAD_ADDRESS);
  CHECK(merit_load64(&device, image, sizeof gemm_kernel, wrapping, 3) == MERIT_BAD_ADDRESS);
  CHECK(load_at(0x10000, 0x20000, 0x20000 + 2 * GEMM_ELEMENTS_B - 2) == MERIT_BAD_ADDRESS);
  CHECK(writes == 0);
  CHECK(load_at(0x20000, 0x20000, 0x20000 + 2 * GEMM_ELEMENTS_B) == MERIT_OK);
}

static int typed_fits(uint32_t a, uint32_t b, uint32_t c) {
  const uint32_t addresses[] = {a, b, c};
  return merit_load(&mapped, typed_kernel, sizeof typed_kernel, addresses, 3) != MERIT_BAD_ADDRESS;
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

/* The hooks keep a cache of the three tensors, which nothing else brings in step with memory. */
static const uint64_t far[] = {0x1fffffffe, TOP - 2 * GEMM_ELEMENTS_B, 0x5effffff00};
static int16_t cache[3][GEMM_ELEMENTS_A + GEMM_ELEMENTS_B + GEMM_ELEMENTS_C];
static char calls[16];

static void note(const char *call) { strncat(calls, call, sizeof calls - 1 - strlen(calls)); }

static int16_t *cached(uint64_t address) { return cache[(address == far[1]) + 2 * (address == far[2])]; }

static void clean(void *context, uint64_t address, uint64_t bytes) {
  (void)context, note("c");
  merit_bench_write_memory(address, cached(address), bytes);
}

static void invalidate(void *context, uint64_t address, uint64_t bytes) {
  (void)context, note("v");
  merit_bench_read_memory(address, cached(address), bytes);
}

static void barrier(void *context) { (void)context, note("b"); }

static void idle(void *context) {
  (void)context, note("i");
  merit_bench_wait_for_interrupt(PATIENCE);
}

static enum merit_result run_far(void) {
  const struct merit_hooks hooks = {clean, invalidate, barrier, idle, NULL};
  calls[0] = 0;
  memset(cache[2], 0, sizeof cache[2]);
  return merit_run_kernel(&device, &hooks, image, sizeof gemm_kernel, far, 3, 1);
}

static void hooks_carry_tensors_across_4_gb(const int16_t product[GEMM_ELEMENTS_C]) {
  merit_bench_read_memory(places[0], cache[0], 2 * GEMM_ELEMENTS_A);
  merit_bench_read_memory(places[1], cache[1], 2 * GEMM_ELEMENTS_B);
  CHECK(run_far() == MERIT_OK && strcmp(calls, "cccbibv") == 0);
  CHECK(memcmp(cache[2], product, 2 * GEMM_ELEMENTS_C) == 0 && merit_kernels_done(&device) == 1);
  CHECK(merit_run_kernel(&device, NULL, image, sizeof gemm_kernel, far, 3, 2) == MERIT_BUSY);
  CHECK(merit_set_window(&device, 0, TOP) == MERIT_BUSY);
  CHECK(merit_abort(&device, PATIENCE) == MERIT_ABORTED && merit_kernels_done(&device) == 0);
}

static void networks_are_checked(void) {
  const struct merit_network good = {TOP - 0x2000, 0x2000, 0x1000, 0x10};
  const struct merit_network bad[] = {{0x200, 0x2000, 0x1000, 0},  {0, 0x2000, 0x1200, 0},
                                      {0, 0x2000, 0x2000, 0},      {0, 0x2000, 0x1000, 0x1001},
                                      {0, 0xf0000000, 0x1000, 0}, {TOP - 0x1c00, 0x2000, 0x1000, 0}};
  static const uint8_t zeros[0x1000];
  writes = 0;
  for (size_t n = 0; n < sizeof bad / sizeof bad[0]; n++) {
    CHECK(merit_run_network(&device, NULL, &bad[n], PATIENCE) == MERIT_BAD_ADDRESS && writes == 0);
  }
  merit_bench_write_memory(good.base + good.list_offset, zeros, sizeof zeros);
  CHECK(merit_run_network(&device, NULL, &good, PATIENCE) == MERIT_BAD_LIST);
}

static void the_window_and_the_attributes_lock(void) {
  const struct merit_attributes coherent = {15, 7, 2, 9}, wrong = {3, 3, 8, 0};
  CHECK(merit_set_attributes(&device, &wrong) == MERIT_BAD_SETTING);
  CHECK(merit_set_attributes(&mapped, &coherent) == MERIT_BAD_SETTING);
  CHECK(merit_set_attributes(&device, &coherent) == MERIT_OK);
  merit_bench_expect_attributes(15, 7, 2, 9);
  CHECK(merit_set_window(&device, 0x800, 0x1000) == MERIT_BAD_ADDRESS);
  CHECK(merit_set_window(&device, 0x1000, TOP) == MERIT_BAD_ADDRESS);
  CHECK(merit_set_window(&device, 0x1fffff000, TOP - 0x1fffff000) == MERIT_OK);
  CHECK(run_far() == MERIT_OK);
  CHECK(merit_set_window(&device, 0x200000000, TOP - 0x200000000) == MERIT_OK);
  merit_lock(&device);
  CHECK(merit_set_window(&device, 0, TOP) == MERIT_LOCKED);
  CHECK(merit_set_attributes(&device, &coherent) == MERIT_LOCKED);
  CHECK(run_far() == MERIT_OUTSIDE_WINDOW);
  merit_bench_reset();
  CHECK(merit_set_window(&device, 0, TOP) == MERIT_OK);
}

static void memory_mapped_port(void) {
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
  hooks_carry_tensors_across_4_gb(first);
  networks_are_checked();
  the_window_and_the_attributes_lock();
  merit_bench_close();

  memory_mapped_port();
  puts("all checks passed");
  return 0;
}
