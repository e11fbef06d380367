// The top module's ports, bound by name to the model's own storage.
#pragma once

#include <algorithm>
#include <cstring>
#include <utility>

#include "failure.h"
#include "model.h"

namespace merit {

constexpr unsigned kMaxBeatBytes = 64;

// The value of a port of up to 64 bits.
inline uint64_t valueOf(const Port& port) {
  switch (port.bytes) {
    case 1: return *static_cast<const uint8_t*>(port.data);
    case 2: return *static_cast<const uint16_t*>(port.data);
    case 4: return *static_cast<const uint32_t*>(port.data);
    default: return *static_cast<const uint64_t*>(port.data);
  }
}

class Binder {
 public:
  Binder(const Model& model, std::string prefix) : model_(model), prefix_(std::move(prefix)) {}

  const Port& port(const char* name) const { return model_.port(prefix_ + name); }

  template <typename T = uint8_t>
  T& pin(const char* name) const {
    const Port& found = port(name);
    if (found.bytes != sizeof(T)) {
      fail(Kind::Usage, "port %s has an unsupported width of %u bits", found.name, found.bits);
    }
    return *static_cast<T*>(found.data);
  }

  bool has(const char* name) const {
    const auto& ports = model_.ports();
    const auto named = [&](const Port& port) { return prefix_ + name == port.name; };
    return std::any_of(ports.begin(), ports.end(), named);
  }

  uint8_t* bytes(const char* name) const { return static_cast<uint8_t*>(port(name).data); }
  uint32_t mask(const char* name) const { return (uint64_t{1} << port(name).bits) - 1; }

 private:
  const Model& model_;
  std::string prefix_;
};

struct AddressPins {
  explicit AddressPins(const Binder& b)
      : id(b.pin("id")),
        len(b.pin("len")),
        size(b.pin("size")),
        burst(b.pin("burst")),
        lock(b.pin("lock")),
        cache(b.pin("cache")),
        prot(b.pin("prot")),
        valid(b.pin("valid")),
        ready(b.pin("ready")),
        addr(b.port("addr")),
        qosPin(b.has("qos") ? &b.pin("qos") : nullptr) {}

  uint8_t qos() const { return qosPin ? *qosPin : 0; }

  uint64_t details() const {
    return uint64_t{qos()} << 32 | uint32_t{id} << 24 | len << 16 | cache << 12 | size << 8 |
           prot << 3 | lock << 2 | burst;
  }

  uint8_t &id, &len, &size, &burst, &lock, &cache, &prot, &valid, &ready;
  const Port& addr;
  const uint8_t* qosPin;
};

struct MasterPins {
  explicit MasterPins(const Model& model)
      : b(model, "m_axi_"), ar(Binder(model, "m_axi_ar")), aw(Binder(model, "m_axi_aw")) {
    const unsigned bits = b.port("rdata").bits;
    if (bits < 64 || bits > 8 * kMaxBeatBytes || (bits & (bits - 1)) ||
        b.port("wdata").bits != bits || b.port("wstrb").bits != beatBytes) {
      fail(Kind::Usage, "m_axi needs 64, 128, 256 or 512 data bits, with a strobe for each byte");
    }
  }

  uint64_t strobes() const {
    uint64_t value = 0;
    std::memcpy(&value, wstrb, beatBytes / 8);
    return value;
  }

  Binder b;
  AddressPins ar, aw;
  const unsigned beatBytes = b.port("rdata").bytes;
  const uint8_t ridMask = b.mask("rid"), bidMask = b.mask("bid");
  uint8_t &rid = b.pin("rid"), &rresp = b.pin("rresp"), &rlast = b.pin("rlast");
  uint8_t &rvalid = b.pin("rvalid"), &rready = b.pin("rready");
  uint8_t &wlast = b.pin("wlast"), &wvalid = b.pin("wvalid"), &wready = b.pin("wready");
  uint8_t &bid = b.pin("bid"), &bresp = b.pin("bresp");
  uint8_t &bvalid = b.pin("bvalid"), &bready = b.pin("bready");
  uint8_t *rdata = b.bytes("rdata"), *wdata = b.bytes("wdata"), *wstrb = b.bytes("wstrb");
};

struct ControlPins {
  explicit ControlPins(const Model& model) : b(model, "s_axi_") {}

  Binder b;
  const uint16_t addressMask = b.mask("awaddr") & b.mask("araddr");
  uint16_t &awaddr = b.pin<uint16_t>("awaddr"), &araddr = b.pin<uint16_t>("araddr");
  uint32_t &wdata = b.pin<uint32_t>("wdata"), &rdata = b.pin<uint32_t>("rdata");
  uint8_t &awvalid = b.pin("awvalid"), &awready = b.pin("awready");
  uint8_t &wstrb = b.pin("wstrb"), &wvalid = b.pin("wvalid"), &wready = b.pin("wready");
  uint8_t &bresp = b.pin("bresp"), &bvalid = b.pin("bvalid"), &bready = b.pin("bready");
  uint8_t &arvalid = b.pin("arvalid"), &arready = b.pin("arready");
  uint8_t &rresp = b.pin("rresp"), &rvalid = b.pin("rvalid"), &rready = b.pin("rready");
};

// The rule for every channel: once valid, a transfer stays valid and unchanged until it is taken.
class HoldRule {
 public:
  explicit HoldRule(const char* channel) : channel_(channel) {}

  // Returns whether the transfer is taken in this cycle.
  bool check(bool valid, bool ready, uint64_t first, uint64_t second = 0) {
    const std::pair payload{first, second};
    if (stalled_ && !valid) fail(Kind::Protocol, "%svalid fell before %sready", channel_, channel_);
    if (stalled_ && payload != held_) changed();
    stalled_ = valid && !ready;
    held_ = payload;
    return valid && ready;
  }

  [[noreturn]] void changed() const {
    fail(Kind::Protocol, "the payload changed while %svalid waited for %sready", channel_, channel_);
  }

  bool stalled() const { return stalled_; }
  void reset() { stalled_ = false; }

 private:
  const char* channel_;
  std::pair<uint64_t, uint64_t> held_;
  bool stalled_ = false;
};

}  // namespace merit
