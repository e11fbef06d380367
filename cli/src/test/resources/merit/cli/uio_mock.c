/* uio_host.c as it is, with the simulated RTL in place of Linux. The test makes the files of sysfs
 * and of the device under the current folder. */
#define _POSIX_C_SOURCE 200809L
#include <assert.h>
#include <poll.h>
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

#include "merit_bench.h"
#include "merit_driver.h"

static const uint64_t physical = 0x2fffff000;
static uint8_t shared[1 << 16];
static size_t shared_bytes;
static int registers, unmasked, pending, interrupts;

static void *mock_mmap(void *hint, size_t bytes, int access, int flags, int file, off_t offset) {
  assert(!hint && access == (PROT_READ | PROT_WRITE) && flags == MAP_SHARED && file >= 0);
  if (offset == 0) return merit_bench_open("jitter", 2), &registers;
  assert(offset == sysconf(_SC_PAGESIZE) && bytes <= sizeof shared);
  shared_bytes = bytes;
  return shared;
}

static uint32_t mock_get(void *base, uint32_t offset) {
  assert(base == &registers);
  return merit_bench_read_register(offset);
}

static void mock_put(void *base, uint32_t offset, uint32_t value) {
  assert(base == &registers);
  if (offset == MERIT_REG_START_LIST) merit_bench_write_memory(physical, shared, shared_bytes);
  merit_bench_write_register(offset, value);
}

static ssize_t mock_write(const void *word, size_t bytes) {
  unmasked = *(const uint32_t *)word == 1;
  return (ssize_t)bytes;
}

/* The results appear only with the interrupt, which comes only while it is unmasked. */
static int mock_poll(const struct pollfd *event) {
  if (!unmasked || !(event->events & POLLIN)) return 0;
  merit_bench_wait_for_interrupt(10000000);
  merit_bench_read_memory(physical, shared, shared_bytes);
  unmasked = 0;
  return pending = 1;
}

static ssize_t mock_read(void *word, size_t bytes) {
  assert(pending && bytes == 4);
  pending = 0;
  *(int32_t *)word = ++interrupts;
  return 4;
}

#define UIO_ROOT "."
#define mmap mock_mmap
#define merit_mmio_read mock_get
#define merit_mmio_write mock_put
#define write(file, word, bytes) mock_write(word, bytes)
#define poll(event, count, timeout) mock_poll(event)
#define read(file, word, bytes) mock_read(word, bytes)
#include "uio_host.c"
