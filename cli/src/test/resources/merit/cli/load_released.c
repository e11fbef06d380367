/* Loads the gemm.h of an earlier release, which the driver must refuse before it uses the device. */
#include <stdio.h>

#include "gemm.h"
#include "merit_driver.h"

int main(void) {
  const struct merit_device absent = {NULL, NULL, NULL};
  const uint32_t addresses[GEMM_TENSORS] = {0x10000, 0x20000, 0x30000};
  enum merit_result result =
      merit_load(&absent, gemm_kernel, sizeof gemm_kernel, addresses, GEMM_TENSORS);
  puts(result == MERIT_WRONG_VERSION ? "MERIT_WRONG_VERSION" : merit_result_text(result));
  return 0;
}
