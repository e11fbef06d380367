// The outputs that a watched top has beside its buses: where kernels end, and what is written to
// the shared SRAM. The bench keeps a copy of those writes. Nothing here reaches the design.
#pragma once

#include <optional>

#include "memory.h"
#include "pins.h"

namespace merit {

class Watch {
 public:
  explicit Watch(const Model& model) {
    const Binder binder(model, "watch_");
    if (binder.has("running")) pins_.emplace(binder);
  }

  // Call after each clock edge. Returns whether the shared SRAM was written.
  bool cycle() {
    if (!pins_) return false;
    kernelsEnded_ += running_ && !pins_->running;
    running_ = pins_->running;
    if (pins_->valid) store();
    return pins_->valid;
  }

  void reset() { running_ = false; }
  uint64_t kernelsEnded() const { return kernelsEnded_; }
  void allow(std::vector<Range> writes) { writable_ = RangeSet(std::move(writes), 1); }

  // Bytes that were never written are 0 here, and noise in the design.
  void read(uint64_t offset, char* data, uint64_t bytes) {
    std::memcpy(data, reach(offset, bytes), bytes);
  }

 private:
  struct Pins {
    explicit Pins(const Binder& b)
        : running(b.pin("running")),
          valid(b.pin("valid")),
          line(b.port("line")),
          strobes(b.port("strobes")),
          data(b.bytes("data")) {}

    const uint8_t &running, &valid;
    const Port &line, &strobes;
    const uint8_t* data;
  };

  uint8_t* reach(uint64_t offset, uint64_t bytes) {
    if (copy_.size() < offset + bytes) copy_.resize(offset + bytes);
    return copy_.data() + offset;
  }

  void store() {
    const uint64_t offset = valueOf(pins_->line) * pins_->strobes.bits;
    uint8_t* line = reach(offset, pins_->strobes.bits);
    forEachStrobe(valueOf(pins_->strobes), offset, writable_, "shared byte",
                  [&](unsigned byte) { line[byte] = pins_->data[byte]; });
  }

  std::optional<Pins> pins_;
  std::vector<uint8_t> copy_;
  RangeSet writable_;
  uint64_t kernelsEnded_ = 0;
  bool running_ = false;
};

}  // namespace merit
