/* The simulated design for a C program: its control registers, its memory and its interrupt.
 * There is one bench at a time. A failed check prints its message and exits with status 1. */
#ifndef MERIT_BENCH_H
#define MERIT_BENCH_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Powers the design on and resets it. `memory` is "ideal", "jitter" or "ddr3". */
void merit_bench_open(const char *memory, uint64_t seed);
void merit_bench_close(void);
void merit_bench_reset(void);

/* Each access advances the clock. An error response is a failure. */
uint32_t merit_bench_read_register(uint32_t offset);
void merit_bench_write_register(uint32_t offset, uint32_t value);

/* These take no simulated time. */
void merit_bench_read_memory(uint64_t address, void *data, size_t bytes);
void merit_bench_write_memory(uint64_t address, const void *data, size_t bytes);

/* What every burst must carry from now on. At first it is 3, 3, 0 and 0. */
void merit_bench_expect_attributes(uint8_t read_cache, uint8_t write_cache, uint8_t prot,
                                   uint8_t qos);

/* Answers the nth read or write burst from now, counted from 1, with SLVERR. */
void merit_bench_fail_read(uint64_t nth);
void merit_bench_fail_write(uint64_t nth);

/* Runs until the interrupt, and returns the cycles from the last register write to it. */
uint64_t merit_bench_wait_for_interrupt(uint64_t cycle_limit);

#ifdef __cplusplus
}
#endif

#endif
