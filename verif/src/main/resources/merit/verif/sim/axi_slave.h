// The memory on the design's AXI4 master port: moves the data, checks the rules, counts traffic.
#pragma once

#include "memory.h"
#include "timing.h"

namespace merit {

struct Traffic {
  uint64_t readBytes = 0, writeBytes = 0, strobedBytes = 0, readBursts = 0, writeBursts = 0;
  uint64_t errors = 0;
};

// Which transfers of one direction get an error response.
struct Fault {
  uint64_t countdown = 0;  // The burst that takes this to 0 fails.
  Range range{0, 0};
  uint8_t response = 2;
};

// What every burst must carry. At first it is normal memory: bufferable, and not cacheable.
struct Attributes {
  uint8_t readCache = 0b0011, writeCache = 0b0011, prot = 0, qos = 0;
};

class AxiSlave {
 public:
  AxiSlave(const Model& model, Memory& memory) : pins_(model), memory_(memory) {}

  void setTiming(const MemoryOptions& options, uint64_t seed);
  void allow(std::vector<Range> reads, std::vector<Range> writes);

  // Sets the design's inputs for the coming clock edge and acts on that edge's transfers.
  // Returns whether there was one.
  bool cycle();
  // Drops everything in flight.
  void reset();
  void checkQuietInReset() const;

  bool idle() const;
  std::string describe() const;
  unsigned beatBytes() const { return pins_.beatBytes; }
  const Traffic& traffic() const { return traffic_; }

  Fault readFault, writeFault;
  Attributes attributes;

 private:
  struct Beat {
    uint8_t data[kMaxBeatBytes];
    uint64_t strobes;
    bool last;
  };

  Burst accept(const AddressPins& pins, const char* what, uint8_t cache, Fault& fault);
  void acceptRead();
  bool takeBeat();
  void store(const uint8_t* data, uint64_t strobes, bool last);
  void driveRead();
  void driveResponse();

  MasterPins pins_;
  Memory& memory_;
  MemoryOptions options_{};
  uint64_t seed_ = 0;
  std::unique_ptr<Timing> timing_;
  Random noise_{0};
  RangeSet readable_, writable_;
  Bursts bursts_;
  std::deque<Beat> early_;
  HoldRule arRule_{"m_axi_ar"}, awRule_{"m_axi_aw"}, wRule_{"m_axi_w"};
  Beat heldBeat_{};
  bool readStalled_ = false, responseStalled_ = false;
  Traffic traffic_;
};

}  // namespace merit
