/* Runs a network on MERIT-z from Linux user space, through UIO and the node in merit.dtsi.
 * Usage: uio_host uio0 net.weights INPUT OUTPUT. The last two files have the bytes of the first
 * native ports; network_host.c shows how to convert them.
 * It has run against the simulated RTL behind a mock of UIO, and never on a board. */
#define _POSIX_C_SOURCE 200809L
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "merit_driver.h" /* merit generate */
#include "net.h"          /* merit compile MODEL.onnx --name net */

#ifndef UIO_ROOT
#define UIO_ROOT ""
#endif

enum { REGISTERS, MEMORY }; /* The maps, in the order of the node's reg. */
enum { SECONDS = 10 };

static const char *uio_name;
static int uio;

static void require(int condition, const char *what, const char *problem) {
  if (!condition) {
    fprintf(stderr, "%s: %s\n", what, problem ? problem : strerror(errno));
    exit(1);
  }
}

static void check(const char *what, enum merit_result result) {
  require(result == MERIT_OK, what, merit_result_text(result));
}

static uint64_t map_attribute(int map, const char *attribute) {
  char path[256];
  unsigned long long value = 0;
  snprintf(path, sizeof path, UIO_ROOT "/sys/class/uio/%s/maps/map%d/%s", uio_name, map, attribute);
  FILE *file = fopen(path, "r");
  require(file != NULL, path, NULL);
  require(fscanf(file, "%llx", &value) == 1, path, "it holds no number");
  fclose(file);
  return value;
}

/* UIO numbers its maps by the offset, in pages. */
static void *map_bytes(int map, uint64_t bytes) {
  require(map_attribute(map, "size") >= bytes, uio_name, "a map is too small");
  require(map_attribute(map, "offset") == 0, uio_name, "a map does not start at a page");
  off_t offset = map * sysconf(_SC_PAGESIZE);
  void *start = mmap(NULL, (size_t)bytes, PROT_READ | PROT_WRITE, MAP_SHARED, uio, offset);
  require(start != MAP_FAILED, uio_name, NULL);
  return start;
}

/* The memory is mapped as a device's, where the unaligned accesses of memcpy or fread may trap. */
static void load_file(const char *path, volatile uint8_t *to, size_t bytes) {
  FILE *file = fopen(path, "rb");
  require(file != NULL, path, NULL);
  size_t done = 0;
  int byte;
  while ((byte = getc(file)) != EOF && done < bytes) to[done++] = (uint8_t)byte;
  require(byte == EOF && done == bytes, path, "its size does not suit this network");
  fclose(file);
}

static void save_file(const char *path, const volatile uint8_t *from, size_t bytes) {
  FILE *file = fopen(path, "wb");
  require(file != NULL, path, NULL);
  for (size_t n = 0; n < bytes; n++) putc(from[n], file);
  require(!ferror(file) && fclose(file) == 0, path, NULL);
}

static void barrier(void *unused) {
  (void)unused;
#if defined __aarch64__ || defined __ARM_ARCH_7A__
  __asm__ volatile("dsb sy" ::: "memory");
#elif defined __riscv
  __asm__ volatile("fence iorw, iorw" ::: "memory");
#else
  __sync_synchronize();
#endif
}

/* The kernel masks the interrupt when it comes. It is a level, so unmasking late loses none. */
static void sleep_until_interrupt(void *unused) {
  (void)unused;
  uint32_t word = 1;
  struct pollfd event = {uio, POLLIN, 0};
  require(write(uio, &word, sizeof word) == sizeof word, uio_name, NULL);
  if (poll(&event, 1, 1000) > 0) require(read(uio, &word, sizeof word) == sizeof word, uio_name, NULL);
}

int main(int argc, char **argv) {
  require(argc == 5, "usage", "uio_host UIO WEIGHTS INPUT OUTPUT");
  require(NET_INPUTS == 1, "net.h", "this example takes a network of one input");
  char path[256];
  uio_name = argv[1];
  snprintf(path, sizeof path, UIO_ROOT "/dev/%s", uio_name);
  uio = open(path, O_RDWR | O_SYNC);
  require(uio >= 0, path, NULL);

  const struct merit_device device = {merit_mmio_read, merit_mmio_write,
                                      map_bytes(REGISTERS, MERIT_PORT_BYTES)};
  const struct merit_hooks hooks = {NULL, NULL, barrier, sleep_until_interrupt, NULL};
  /* With no IOMMU, the bus address is the physical one. */
  const struct merit_network network = {map_attribute(MEMORY, "addr"), NET_MEMORY_BYTES,
                                        NET_LIST_OFFSET, NET_WEIGHT_BYTES};
  volatile uint8_t *memory = map_bytes(MEMORY, NET_MEMORY_BYTES);
  check("probe", merit_probe(&device, NULL));

  /* A run of a process that was killed may still be going. */
  require(merit_abort(&device, 1000000) != MERIT_BUSY, uio_name, "an earlier run does not stop");
  /* Firmware should have set and locked the window. If not, this keeps mistakes inside it. */
  enum merit_result result = merit_set_window(&device, network.base, map_attribute(MEMORY, "size"));
  if (result != MERIT_LOCKED) check("window", result);

  const struct merit_native_port *input = &net_native_inputs[0], *output = &net_native_outputs[0];
  load_file(argv[2], memory, NET_WEIGHT_BYTES);
  for (size_t n = 0; n < NET_LIST_BYTES; n++) {
    memory[NET_LIST_OFFSET + n] = ((const uint8_t *)net_list)[n];
  }
  load_file(argv[3], memory + input->offset, (size_t)input->elements * input->bytes);

  result = merit_run_network(&device, &hooks, &network, SECONDS);
  if (result == MERIT_BUSY) result = merit_abort(&device, 1000000);
  const char *kernel = net_list_kernels[merit_kernels_done(&device)];
  check(kernel ? kernel : "the list", result);
  save_file(argv[4], memory + output->offset, (size_t)output->elements * output->bytes);
  return 0;
}
