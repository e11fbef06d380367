/* A freestanding C99 driver for MERIT-z: no library, no heap and no global state.
 * It is the same for every build. Use each device from one thread at a time.
 *
 * The merit_run_ calls keep caches and the order of accesses right, through hooks. Around the
 * others that is the caller's job: write all tensors back from any data cache before a start, and
 * invalidate the outputs after merit_wait. */
#ifndef MERIT_DRIVER_H
#define MERIT_DRIVER_H

#include <stddef.h>
#include <stdint.h>

#include "merit_registers.h"

#ifdef __cplusplus
extern "C" {
#endif

enum merit_result {
  MERIT_OK,
  MERIT_BUSY,
  MERIT_NO_DEVICE,
  MERIT_WRONG_VERSION,
  MERIT_WRONG_BUILD,
  MERIT_BAD_IMAGE,
  MERIT_BAD_ADDRESS,
  MERIT_READ_ERROR,
  MERIT_WRITE_ERROR,
  MERIT_ABORTED,
  MERIT_WAS_RESET,
  MERIT_BAD_LIST,
  MERIT_OUTSIDE_WINDOW,
  MERIT_LOCKED,
  MERIT_BAD_SETTING
};

/* The way to one control port. Offsets are in bytes. */
struct merit_device {
  uint32_t (*read)(void *context, uint32_t offset);
  void (*write)(void *context, uint32_t offset, uint32_t value);
  void *context;
};

/* What a host's memory system needs around a run. Any of them may be NULL, and so may the whole.
 * Ranges are of bus addresses, and need not start or end at a cache line. */
struct merit_hooks {
  /* Writes dirty cache lines back to memory. */
  void (*clean)(void *context, uint64_t address, uint64_t bytes);
  /* Drops cache lines, so that the next read comes from memory. */
  void (*invalidate)(void *context, uint64_t address, uint64_t bytes);
  /* Completes all earlier accesses, to memory and to registers, before any later one. */
  void (*barrier)(void *context);
  /* Called between two reads of the status. It may sleep until the interrupt. */
  void (*idle)(void *context);
  void *context;
};

/* A compiled network, or a file of several nests, in its block of memory. The host has put the
 * weights and the list there. The last three are macros of the header that merit compile writes. */
struct merit_network {
  uint64_t base;         /* The block's bus address, a multiple of MERIT_LIST_ALIGNMENT. */
  uint32_t memory_bytes; /* NAME_MEMORY_BYTES */
  uint32_t list_offset;  /* NAME_LIST_OFFSET */
  uint32_t weight_bytes; /* The hooks skip this many. Up to NAME_WEIGHT_BYTES, once they are clean. */
};

/* The AXI signals of every burst. After a reset they are 3, 3, 0 and 0. */
struct merit_attributes {
  uint8_t read_cache, write_cache, prot, qos;
};

/* Of the last run. A beat is one transfer on the master port's data bus. */
struct merit_totals {
  uint64_t cycles;
  uint32_t read_beats;
  uint32_t write_beats;
};

/* For a port in the address space, with its base address as the context. They have no barrier. */
uint32_t merit_mmio_read(void *base, uint32_t offset);
void merit_mmio_write(void *base, uint32_t offset, uint32_t value);

/* Checks that this is a MERIT-z of the driver's format. `build`, unless NULL, gets its BUILD. */
enum merit_result merit_probe(const struct merit_device *device, uint32_t *build);

/* Loads a kernel image. `addresses` has the bus address of each tensor, inputs first. Each is even
 * and a multiple of its element's size, and no output may overlap another tensor. Unless the result
 * is MERIT_OK, nothing was written. */
enum merit_result merit_load(const struct merit_device *device, const uint32_t *image,
                             size_t image_bytes, const uint32_t *addresses, size_t tensors);

/* The same, for addresses of any width that the hardware has. */
enum merit_result merit_load64(const struct merit_device *device, const uint32_t *image,
                               size_t image_bytes, const uint64_t *addresses, size_t tensors);

/* Starts the loaded kernel, which may run any number of times. */
enum merit_result merit_start(const struct merit_device *device);

/* Starts a whole network, which ends with one interrupt. No kernel stays loaded after it. */
enum merit_result merit_start_network(const struct merit_device *device,
                                      const struct merit_network *network);

/* These load, start and wait, with the hooks at the right moments. MERIT_BUSY after `retries` leaves
 * the run going: call merit_abort, or merit_wait and then the last two hooks yourself. */
enum merit_result merit_run_kernel(const struct merit_device *device,
                                   const struct merit_hooks *hooks, const uint32_t *image,
                                   size_t image_bytes, const uint64_t *addresses, size_t tensors,
                                   uint32_t retries);
enum merit_result merit_run_network(const struct merit_device *device,
                                    const struct merit_hooks *hooks,
                                    const struct merit_network *network, uint32_t retries);

/* The kernels of the last run that ended well. After an error or an abort, that is the number of
 * the kernel that it hit, from 0. */
uint32_t merit_kernels_done(const struct merit_device *device);

/* Reads the status up to 1 + `retries` times. MERIT_BUSY if the kernel still runs; otherwise clears
 * the interrupt and says how the last run ended. An interrupt handler passes 0. */
enum merit_result merit_wait(const struct merit_device *device, uint32_t retries);

/* Asks a run to stop, then waits as merit_wait does. A run that had ended keeps its result. */
enum merit_result merit_abort(const struct merit_device *device, uint32_t retries);

/* The MERIT_STATUS_ bits. They tell of every error, where a result tells of one. */
uint32_t merit_status(const struct merit_device *device);

/* These work during a run too. `counter` is a MERIT_COUNTER_ number; one that is absent gives 0. */
void merit_read_totals(const struct merit_device *device, struct merit_totals *totals);
uint32_t merit_read_counter(const struct merit_device *device, unsigned tau, unsigned counter);

/* Between runs, and until merit_lock. The window starts and ends at multiples of 4096. A burst
 * outside it is never made, and ends the run with MERIT_OUTSIDE_WINDOW. */
enum merit_result merit_set_attributes(const struct merit_device *device,
                                       const struct merit_attributes *attributes);
enum merit_result merit_set_window(const struct merit_device *device, uint64_t address,
                                   uint64_t bytes);

/* Freezes the window and the attributes until the hardware is reset. */
void merit_lock(const struct merit_device *device);

const char *merit_result_text(enum merit_result result);

#ifdef __cplusplus
}
#endif

#endif
