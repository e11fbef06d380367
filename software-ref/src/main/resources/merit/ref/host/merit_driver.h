/* A freestanding C99 driver for MERIT-z: no library, no heap and no global state.
 * It is the same for every build. Use each device from one thread at a time.
 *
 * Tensors are the caller's job. Write the inputs back from any data cache before merit_start,
 * and invalidate the outputs after merit_wait. */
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
  MERIT_WAS_RESET
};

/* The way to one control port. Offsets are in bytes. */
struct merit_device {
  uint32_t (*read)(void *context, uint32_t offset);
  void (*write)(void *context, uint32_t offset, uint32_t value);
  void *context;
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

/* Starts the loaded kernel, which may run any number of times. */
enum merit_result merit_start(const struct merit_device *device);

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

const char *merit_result_text(enum merit_result result);

#ifdef __cplusplus
}
#endif

#endif
