// A memory model decides only when things happen. AxiSlave moves the data and checks the rules.
#pragma once

#include <deque>
#include <memory>

#include "pins.h"
#include "random.h"

namespace merit {

struct Burst {
  uint64_t address;
  uint16_t beats;
  uint8_t id;
  uint16_t beatsDone = 0;
  // The beats with an injected error lie in this range.
  uint16_t failFrom = 0, failTo = 0;
  // For the memory model's own use.
  uint64_t mark = 0;
};

struct Bursts {
  std::deque<Burst> reads;      // Accepted, with beats left to send.
  std::deque<Burst> writes;     // Accepted, with beats left to receive.
  std::deque<Burst> responses;  // Writes that wait for their response.
  size_t earlyBeats = 0;        // Write beats that came before their address.
};

class Timing {
 public:
  static constexpr int kNone = -1;

  virtual ~Timing() = default;
  // Starts a cycle: sets arready, awready and wready.
  virtual void advance(MasterPins& pins, const Bursts& bursts) = 0;
  virtual void acceptRead(Burst& burst) = 0;
  virtual void acceptBeat(Burst&, uint32_t /*address*/, uint64_t /*strobes*/) {}
  virtual void acceptWrite(Burst& burst) = 0;
  // The index of the burst whose next beat, or whose response, goes out now; or kNone.
  virtual int nextRead(const std::deque<Burst>& reads) = 0;
  virtual int nextResponse(const std::deque<Burst>& responses) = 0;
};

// In the order of MemoryModel's permitted types.
enum class MemoryKind { Ideal, Jitter, Ddr3 };

struct MemoryOptions {
  MemoryKind kind;
  unsigned extraLatency, channelBits, channels;
  unsigned outstanding = 64;  // The most bursts in flight in each direction.
};

std::unique_ptr<Timing> newIdealTiming(unsigned extraLatency);
std::unique_ptr<Timing> newJitterTiming(uint64_t seed);
std::unique_ptr<Timing> newDdr3Timing(const MemoryOptions& options, unsigned beatBytes);

// Says when one side of a channel is willing: at a rate that drifts, with a rare long pause.
class Willingness {
 public:
  bool next(Random& random) {
    if (pause_ > 0) {
      pause_--;
      return false;
    }
    if (left_-- == 0) {
      left_ = random.below(400);
      percent_ = random.pick({100u, 100u, 100u, 90u, 70u, 50u, 20u});
      if (random.percent(15)) pause_ = random.below(64);
    }
    return random.percent(percent_);
  }

 private:
  unsigned percent_ = 100, left_ = 0, pause_ = 0;
};

}  // namespace merit
