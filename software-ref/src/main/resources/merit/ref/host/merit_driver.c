#include "merit_driver.h"

struct pair {
  uint32_t first;
  uint32_t second;
};

/* A kernel image with the addresses of its tensors, in one of two widths. */
struct kernel {
  const uint32_t *image;
  size_t image_bytes;
  const uint32_t *narrow;
  const uint64_t *wide;
  size_t tensors;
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

static int is_busy(const struct merit_device *device) {
  return (merit_status(device) & MERIT_STATUS_BUSY) != 0;
}

static uint32_t address_bits(const struct merit_device *device) {
  return MERIT_BUS_ADDRESS_BITS(get(device, MERIT_REG_BUS));
}

/* Whether the master port reaches all of these bytes, of which there is at least one. */
static int reaches(uint32_t bits, uint64_t address, uint64_t bytes) {
  uint64_t last = address + (bytes - 1);
  return last >= address && (bits >= 64 || (uint32_t)(last >> 32) >> (bits & 31) == 0);
}

static void put64(const struct merit_device *device, uint32_t offset, uint64_t value) {
  put(device, offset, (uint32_t)value);
  put(device, offset + 4, (uint32_t)(value >> 32));
}

/* Returns the processor's own address for a bus address. On a wide bus it points the next free
 * segments at these bytes: a kernel's six tensors need at most 15 of the 16, and so does a list. */
static uint32_t map(const struct merit_device *device, uint32_t bits, uint32_t *used,
                    uint64_t address, uint32_t bytes) {
  if (bits == 32) return (uint32_t)address;
  uint32_t own = *used * MERIT_SEGMENT_BYTES + (uint32_t)address % MERIT_SEGMENT_BYTES;
  uint64_t last = (address + (bytes - 1)) / MERIT_SEGMENT_BYTES;
  for (uint64_t segment = address / MERIT_SEGMENT_BYTES; segment <= last; segment++) {
    put64(device, MERIT_REG_SEGMENTS + 8 * (*used)++, segment * MERIT_SEGMENT_BYTES);
  }
  return own;
}

static uint64_t address_of(const struct kernel *kernel, size_t tensor) {
  return kernel->wide ? kernel->wide[tensor] : kernel->narrow[tensor];
}

static uint32_t bytes_of(const struct kernel *kernel, size_t tensor) {
  return pair_at(kernel->image, tensor).first;
}

static int is_output(const struct kernel *kernel, size_t tensor) {
  return pair_at(kernel->image, tensor).second & 1;
}

static int starts_inside(const struct kernel *kernel, size_t tensor, size_t other) {
  return address_of(kernel, tensor) - address_of(kernel, other) < bytes_of(kernel, other);
}

static int addresses_fit(const struct kernel *kernel, uint32_t bits) {
  if (kernel->tensors != kernel->image[MERIT_IMAGE_AT_TENSORS]) return 0;
  for (size_t n = 0; n < kernel->tensors; n++) {
    uint32_t element_bytes = 1u << (pair_at(kernel->image, n).second >> 8 & 3);
    if (address_of(kernel, n) & (1 | (element_bytes - 1))) return 0;
    if (!reaches(bits, address_of(kernel, n), bytes_of(kernel, n))) return 0;
    for (size_t other = 0; is_output(kernel, n) && other < kernel->tensors; other++) {
      if (other != n && (starts_inside(kernel, n, other) || starts_inside(kernel, other, n))) {
        return 0;
      }
    }
  }
  return 1;
}

static enum merit_result load(const struct merit_device *device, const struct kernel *kernel) {
  const uint32_t *image = kernel->image;
  enum merit_result result = check_image(image, kernel->image_bytes);
  if (result != MERIT_OK) return result;
  uint32_t bits = address_bits(device);
  if (!addresses_fit(kernel, bits)) return MERIT_BAD_ADDRESS;
  if (image[MERIT_IMAGE_AT_BUILD] != get(device, MERIT_REG_BUILD) ||
      image[MERIT_IMAGE_AT_BUILD1] != get(device, MERIT_REG_BUILD1) ||
      image[MERIT_IMAGE_AT_BUILD2] != get(device, MERIT_REG_BUILD2)) {
    return MERIT_WRONG_BUILD;
  }
  if (is_busy(device)) return MERIT_BUSY;

  put(device, MERIT_REG_CONTROL, MERIT_CONTROL_CLEAR);
  size_t first_binding = kernel->tensors + image[MERIT_IMAGE_AT_WRITES];
  for (size_t n = kernel->tensors; n < first_binding; n++) {
    put(device, pair_at(image, n).first, pair_at(image, n).second);
  }
  uint32_t used = 0;
  for (size_t tensor = 0; tensor < kernel->tensors; tensor++) {
    uint32_t own = 0, bound = 0;
    for (size_t n = first_binding; n < first_binding + image[MERIT_IMAGE_AT_BINDINGS]; n++) {
      if (pair_at(image, n).second != tensor) continue;
      if (!bound++) own = map(device, bits, &used, address_of(kernel, tensor), bytes_of(kernel, tensor));
      put(device, pair_at(image, n).first, own);
    }
  }
  return MERIT_OK;
}

enum merit_result merit_load(const struct merit_device *device, const uint32_t *image,
                             size_t image_bytes, const uint32_t *addresses, size_t tensors) {
  const struct kernel kernel = {image, image_bytes, addresses, NULL, tensors};
  return load(device, &kernel);
}

enum merit_result merit_load64(const struct merit_device *device, const uint32_t *image,
                               size_t image_bytes, const uint64_t *addresses, size_t tensors) {
  const struct kernel kernel = {image, image_bytes, NULL, addresses, tensors};
  return load(device, &kernel);
}

enum merit_result merit_start(const struct merit_device *device) {
  if (is_busy(device)) return MERIT_BUSY;
  put(device, MERIT_REG_CONTROL, MERIT_CONTROL_START);
  return merit_status(device) & MERIT_STATUS_WRONG_BUILD ? merit_wait(device, 0) : MERIT_OK;
}

static enum merit_result check_network(const struct merit_device *device,
                                       const struct merit_network *network) {
  if ((network->base | network->list_offset) % MERIT_LIST_ALIGNMENT ||
      network->list_offset >= network->memory_bytes ||
      network->weight_bytes > network->list_offset ||
      network->memory_bytes > MERIT_LIST_MAX_MEMORY_BYTES ||
      !reaches(address_bits(device), network->base, network->memory_bytes)) {
    return MERIT_BAD_ADDRESS;
  }
  return is_busy(device) ? MERIT_BUSY : MERIT_OK;
}

enum merit_result merit_start_network(const struct merit_device *device,
                                      const struct merit_network *network) {
  enum merit_result result = check_network(device, network);
  if (result != MERIT_OK) return result;
  uint32_t used = 0;
  uint32_t base = map(device, address_bits(device), &used, network->base, network->memory_bytes);
  put(device, MERIT_REG_BASE, base);
  put(device, MERIT_REG_START_LIST, base + network->list_offset);
  return MERIT_OK;
}

static void barrier(const struct merit_hooks *hooks) {
  if (hooks && hooks->barrier) hooks->barrier(hooks->context);
}

static void clean(const struct merit_hooks *hooks, uint64_t address, uint32_t bytes) {
  if (hooks && hooks->clean) hooks->clean(hooks->context, address, bytes);
}

static void invalidate(const struct merit_hooks *hooks, uint64_t address, uint32_t bytes) {
  if (hooks && hooks->invalidate) hooks->invalidate(hooks->context, address, bytes);
}

static enum merit_result finish(const struct merit_device *device, const struct merit_hooks *hooks,
                                uint32_t retries) {
  enum merit_result result;
  while ((result = merit_wait(device, 0)) == MERIT_BUSY && retries-- > 0) {
    if (hooks && hooks->idle) hooks->idle(hooks->context);
  }
  barrier(hooks);
  return result;
}

enum merit_result merit_run_kernel(const struct merit_device *device,
                                   const struct merit_hooks *hooks, const uint32_t *image,
                                   size_t image_bytes, const uint64_t *addresses, size_t tensors,
                                   uint32_t retries) {
  const struct kernel kernel = {image, image_bytes, NULL, addresses, tensors};
  enum merit_result result = load(device, &kernel);
  if (result != MERIT_OK) return result;
  /* Outputs too: a dirty line that left the cache later would overwrite results. */
  for (size_t n = 0; n < tensors; n++) clean(hooks, addresses[n], bytes_of(&kernel, n));
  barrier(hooks);
  result = merit_start(device);
  if (result == MERIT_OK) result = finish(device, hooks, retries);
  for (size_t n = 0; result != MERIT_BUSY && n < tensors; n++) {
    if (is_output(&kernel, n)) invalidate(hooks, addresses[n], bytes_of(&kernel, n));
  }
  return result;
}

enum merit_result merit_run_network(const struct merit_device *device,
                                    const struct merit_hooks *hooks,
                                    const struct merit_network *network, uint32_t retries) {
  enum merit_result result = check_network(device, network);
  if (result != MERIT_OK) return result;
  uint64_t tensors = network->base + network->weight_bytes;
  clean(hooks, tensors, network->memory_bytes - network->weight_bytes);
  barrier(hooks);
  result = merit_start_network(device, network);
  if (result == MERIT_OK) result = finish(device, hooks, retries);
  if (result != MERIT_BUSY) invalidate(hooks, tensors, network->list_offset - network->weight_bytes);
  return result;
}

uint32_t merit_kernels_done(const struct merit_device *device) {
  return get(device, MERIT_REG_KERNELS);
}

enum merit_result merit_wait(const struct merit_device *device, uint32_t retries) {
  uint32_t status;
  while ((status = merit_status(device)) & MERIT_STATUS_BUSY) {
    if (retries-- == 0) return MERIT_BUSY;
  }
  if (status & MERIT_STATUS_DONE) put(device, MERIT_REG_CONTROL, MERIT_CONTROL_ACKNOWLEDGE);
  if (status & MERIT_STATUS_RESET) return MERIT_WAS_RESET;
  if (status & MERIT_STATUS_WRONG_BUILD) return MERIT_WRONG_BUILD;
  if (status & MERIT_STATUS_OUTSIDE_WINDOW) return MERIT_OUTSIDE_WINDOW;
  if (status & MERIT_STATUS_READ_ERROR) return MERIT_READ_ERROR;
  if (status & MERIT_STATUS_WRITE_ERROR) return MERIT_WRITE_ERROR;
  if (status & MERIT_STATUS_BAD_LIST) return MERIT_BAD_LIST;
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

static enum merit_result may_set(const struct merit_device *device) {
  if (MERIT_BUS_LOCKED(get(device, MERIT_REG_BUS))) return MERIT_LOCKED;
  return is_busy(device) ? MERIT_BUSY : MERIT_OK;
}

enum merit_result merit_set_attributes(const struct merit_device *device,
                                       const struct merit_attributes *attributes) {
  unsigned most_qos = MERIT_BUS_HAS_QOS(get(device, MERIT_REG_BUS)) ? 15 : 0;
  if (attributes->read_cache > 15 || attributes->write_cache > 15 || attributes->prot > 7 ||
      attributes->qos > most_qos) {
    return MERIT_BAD_SETTING;
  }
  enum merit_result result = may_set(device);
  if (result != MERIT_OK) return result;
  put(device, MERIT_REG_ATTRIBUTES,
      (uint32_t)attributes->read_cache << MERIT_ATTRIBUTES_AT_READ_CACHE |
          (uint32_t)attributes->write_cache << MERIT_ATTRIBUTES_AT_WRITE_CACHE |
          (uint32_t)attributes->prot << MERIT_ATTRIBUTES_AT_PROT |
          (uint32_t)attributes->qos << MERIT_ATTRIBUTES_AT_QOS);
  return MERIT_OK;
}

enum merit_result merit_set_window(const struct merit_device *device, uint64_t address,
                                   uint64_t bytes) {
  if (!bytes || (address | bytes) % MERIT_PAGE_BYTES ||
      !reaches(address_bits(device), address, bytes)) {
    return MERIT_BAD_ADDRESS;
  }
  enum merit_result result = may_set(device);
  if (result != MERIT_OK) return result;
  put64(device, MERIT_REG_WINDOW_FIRST_LOW, address);
  put64(device, MERIT_REG_WINDOW_LAST_LOW, address + (bytes - 1));
  return MERIT_OK;
}

void merit_lock(const struct merit_device *device) {
  put(device, MERIT_REG_CONTROL, MERIT_CONTROL_LOCK);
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
    case MERIT_BAD_LIST: return "the command list is damaged, or is not at its offset";
    case MERIT_OUTSIDE_WINDOW: return "a read or a write was outside the address window";
    case MERIT_LOCKED: return "the window and the attributes are locked until a reset";
    case MERIT_BAD_SETTING: return "an attribute is too large, or the hardware has no qos";
  }
  return "unknown result";
}
