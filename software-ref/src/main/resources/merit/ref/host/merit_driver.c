#include "merit_driver.h"

struct pair {
  uint32_t first;
  uint32_t second;
};

static uint32_t get(const struct merit_device *device, uint32_t offset) {
  return device->read(device->context, offset);
}

static void put(const struct merit_device *device, uint32_t offset, uint32_t value) {
  device->write(device->context, offset, value);
}

uint32_t merit_mmio_read(void *base, uint32_t offset) {
  return ((volatile uint32_t *)base)[offset / 4];
}

void merit_mmio_write(void *base, uint32_t offset, uint32_t value) {
  ((volatile uint32_t *)base)[offset / 4] = value;
}

enum merit_result merit_probe(const struct merit_device *device, uint32_t *build) {
  if (get(device, MERIT_REG_ID) != MERIT_ID) return MERIT_NO_DEVICE;
  uint32_t found = get(device, MERIT_REG_BUILD);
  if (build) *build = found;
  return MERIT_BUILD_FORMAT(found) == MERIT_DESCRIPTOR_FORMAT ? MERIT_OK : MERIT_WRONG_VERSION;
}

static struct pair pair_at(const uint32_t *image, size_t n) {
  const uint32_t *words = image + MERIT_IMAGE_HEAD_WORDS + 2 * n;
  struct pair pair = {words[0], words[1]};
  return pair;
}

static uint32_t crc32(const uint32_t *words, const uint32_t *end) {
  uint32_t crc = 0xFFFFFFFFu;
  for (; words < end; words++) {
    crc ^= *words;
    for (int bit = 0; bit < 32; bit++) crc = (crc >> 1) ^ (crc & 1 ? 0xEDB88320u : 0);
  }
  return ~crc;
}

static enum merit_result check_image(const uint32_t *image, size_t bytes) {
  if (bytes < 4 * MERIT_IMAGE_HEAD_WORDS) return MERIT_BAD_IMAGE;
  if (image[MERIT_IMAGE_AT_MAGIC] != MERIT_IMAGE_MAGIC) return MERIT_BAD_IMAGE;
  if (image[MERIT_IMAGE_AT_VERSION] != MERIT_IMAGE_VERSION) return MERIT_WRONG_VERSION;
  uint32_t tensors = image[MERIT_IMAGE_AT_TENSORS];
  uint64_t first_binding = (uint64_t)tensors + image[MERIT_IMAGE_AT_WRITES];
  uint64_t pairs = first_binding + image[MERIT_IMAGE_AT_BINDINGS];
  if (bytes != 4 * MERIT_IMAGE_HEAD_WORDS + 8 * pairs) return MERIT_BAD_IMAGE;
  const uint32_t *checksum = image + MERIT_IMAGE_AT_CHECKSUM;
  if (*checksum != crc32(checksum + 1, image + bytes / 4)) return MERIT_BAD_IMAGE;
  for (size_t n = tensors; n < pairs; n++) {
    uint32_t offset = pair_at(image, n).first;
    if (offset % 4 || offset < MERIT_REG_DESCRIPTOR || offset >= MERIT_PORT_BYTES ||
        (n >= first_binding && pair_at(image, n).second >= tensors)) {
      return MERIT_BAD_IMAGE;
    }
  }
  return MERIT_OK;
}

static uint64_t end_of(const uint32_t *image, const uint32_t *addresses, size_t tensor) {
  return (uint64_t)addresses[tensor] + pair_at(image, tensor).first;
}

static int addresses_fit(const uint32_t *image, const uint32_t *addresses, size_t tensors) {
  if (tensors != image[MERIT_IMAGE_AT_TENSORS]) return 0;
  for (size_t n = 0; n < tensors; n++) {
    uint32_t flags = pair_at(image, n).second;
    uint32_t is_output = flags & 1, element_bytes = 1u << (flags >> 8 & 3);
    if (addresses[n] % 2 || addresses[n] & (element_bytes - 1)) return 0;
    if (end_of(image, addresses, n) > 0x100000000u) return 0;
    for (size_t other = 0; is_output && other < tensors; other++) {
      if (other != n && addresses[n] < end_of(image, addresses, other) &&
          addresses[other] < end_of(image, addresses, n)) {
        return 0;
      }
    }
  }
  return 1;
}

enum merit_result merit_load(const struct merit_device *device, const uint32_t *image,
                             size_t image_bytes, const uint32_t *addresses, size_t tensors) {
  enum merit_result result = check_image(image, image_bytes);
  if (result != MERIT_OK) return result;
  if (!addresses_fit(image, addresses, tensors)) return MERIT_BAD_ADDRESS;
  if (image[MERIT_IMAGE_AT_BUILD] != get(device, MERIT_REG_BUILD) ||
      image[MERIT_IMAGE_AT_BUILD1] != get(device, MERIT_REG_BUILD1) ||
      image[MERIT_IMAGE_AT_BUILD2] != get(device, MERIT_REG_BUILD2)) {
    return MERIT_WRONG_BUILD;
  }
  if (merit_status(device) & MERIT_STATUS_BUSY) return MERIT_BUSY;

  put(device, MERIT_REG_CONTROL, MERIT_CONTROL_CLEAR);
  size_t first_binding = tensors + image[MERIT_IMAGE_AT_WRITES];
  for (size_t n = tensors; n < first_binding + image[MERIT_IMAGE_AT_BINDINGS]; n++) {
    struct pair pair = pair_at(image, n);
    put(device, pair.first, n < first_binding ? pair.second : addresses[pair.second]);
  }
  return MERIT_OK;
}

enum merit_result merit_start(const struct merit_device *device) {
  if (merit_status(device) & MERIT_STATUS_BUSY) return MERIT_BUSY;
  put(device, MERIT_REG_CONTROL, MERIT_CONTROL_START);
  return merit_status(device) & MERIT_STATUS_WRONG_BUILD ? merit_wait(device, 0) : MERIT_OK;
}

enum merit_result merit_wait(const struct merit_device *device, uint32_t retries) {
  uint32_t status;
  while ((status = merit_status(device)) & MERIT_STATUS_BUSY) {
    if (retries-- == 0) return MERIT_BUSY;
  }
  if (status & MERIT_STATUS_DONE) put(device, MERIT_REG_CONTROL, MERIT_CONTROL_ACKNOWLEDGE);
  if (status & MERIT_STATUS_RESET) return MERIT_WAS_RESET;
  if (status & MERIT_STATUS_WRONG_BUILD) return MERIT_WRONG_BUILD;
  if (status & MERIT_STATUS_READ_ERROR) return MERIT_READ_ERROR;
  if (status & MERIT_STATUS_WRITE_ERROR) return MERIT_WRITE_ERROR;
  return status & MERIT_STATUS_ABORTED ? MERIT_ABORTED : MERIT_OK;
}

enum merit_result merit_abort(const struct merit_device *device, uint32_t retries) {
  put(device, MERIT_REG_CONTROL, MERIT_CONTROL_ABORT);
  return merit_wait(device, retries);
}

uint32_t merit_status(const struct merit_device *device) { return get(device, MERIT_REG_STATUS); }

void merit_read_totals(const struct merit_device *device, struct merit_totals *totals) {
  uint32_t high, low;
  do { /* During a run, the low word may wrap between the two reads. */
    high = get(device, MERIT_REG_CYCLES_HIGH);
    low = get(device, MERIT_REG_CYCLES_LOW);
  } while (high != get(device, MERIT_REG_CYCLES_HIGH));
  totals->cycles = (uint64_t)high << 32 | low;
  totals->read_beats = get(device, MERIT_REG_READ_BEATS);
  totals->write_beats = get(device, MERIT_REG_WRITE_BEATS);
}

uint32_t merit_read_counter(const struct merit_device *device, unsigned tau, unsigned counter) {
  if (counter >= MERIT_COUNTERS || tau > MERIT_BUILD_TAUS(get(device, MERIT_REG_BUILD))) return 0;
  return get(device, MERIT_REG_COUNTERS + tau * MERIT_COUNTER_STRIDE + 4 * counter);
}

const char *merit_result_text(enum merit_result result) {
  switch (result) {
    case MERIT_OK: return "done";
    case MERIT_BUSY: return "a kernel is running";
    case MERIT_NO_DEVICE: return "no MERIT-z answers here";
    case MERIT_WRONG_VERSION: return "the hardware or the image is of another format version";
    case MERIT_WRONG_BUILD: return "no kernel is loaded, or it is for another build";
    case MERIT_BAD_IMAGE: return "the kernel image is damaged, or its size is wrong";
    case MERIT_BAD_ADDRESS:
      return "an address is missing, misaligned, too high or overlaps an output";
    case MERIT_READ_ERROR: return "a read got a bus error";
    case MERIT_WRITE_ERROR: return "a write got a bus error";
    case MERIT_ABORTED: return "the run was aborted";
    case MERIT_WAS_RESET: return "nothing was started since the last reset";
  }
  return "unknown result";
}
