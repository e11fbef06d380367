/* Drives the copy engine through the C interface of the bench. */
#include <stdio.h>

#include "merit_bench.h"

int main(int argc, char **argv) {
  const uint32_t settings[] = {0x1000, 0x2000, 1, 2, 0, 0};
  char text[32] = "copied by the design";
  char copy[sizeof text];
  merit_bench_open(argv[argc - 1], 7);
  merit_bench_reset();
  merit_bench_write_memory(0x1000, text, sizeof text);
  for (uint32_t i = 0; i < 6; i++) merit_bench_write_register(4 * i, settings[i]);
  merit_bench_write_register(0x24, 1);
  merit_bench_wait_for_interrupt(10000);
  merit_bench_read_memory(0x2000, copy, sizeof copy);
  printf("%s in %u beats\n", copy, merit_bench_read_register(0x38));
  merit_bench_close();
  return 0;
}
