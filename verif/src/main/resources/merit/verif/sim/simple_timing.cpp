// The `ideal` and `jitter` memory models. A burst's mark is the cycle from which it is due.
#include <bitset>

#include "timing.h"

namespace merit {
namespace {

class IdealTiming final : public Timing {
 public:
  explicit IdealTiming(unsigned extraLatency) : latency_(1 + extraLatency) {}

  void advance(MasterPins& pins, const Bursts& bursts) override {
    now_++;
    pins.ar.ready = pins.aw.ready = true;
    pins.wready = bursts.earlyBeats < latency_ + 256;
  }

  void acceptRead(Burst& burst) override { burst.mark = now_ + latency_; }
  void acceptWrite(Burst& burst) override { burst.mark = now_ + latency_; }
  int nextRead(const std::deque<Burst>& reads) override { return oldest(reads); }
  int nextResponse(const std::deque<Burst>& responses) override { return oldest(responses); }

 private:
  int oldest(const std::deque<Burst>& bursts) const {
    return bursts.front().mark <= now_ ? 0 : kNone;
  }

  const uint64_t latency_;
  uint64_t now_ = 0;
};

class JitterTiming final : public Timing {
 public:
  explicit JitterTiming(uint64_t seed) : random_(seed, 1) {}

  void advance(MasterPins& pins, const Bursts& bursts) override {
    now_++;
    const bool sawData = pins.wvalid || bursts.earlyBeats > 0;
    const bool sawAddress = pins.aw.valid || !bursts.writes.empty();
    pins.ar.ready = ready(ar_, pins.ar.valid) && bursts.reads.size() < depth_;
    pins.aw.ready = ready(aw_, pins.aw.valid) && (order_ != kDataFirst || sawData) &&
                    bursts.writes.size() + bursts.responses.size() < depth_;
    pins.wready = ready(w_, pins.wvalid) && (order_ != kAddressFirst || sawAddress) &&
                  (!bursts.writes.empty() || bursts.earlyBeats < depth_);
  }

  void acceptRead(Burst& burst) override { burst.mark = due(); }
  void acceptWrite(Burst& burst) override { burst.mark = due(); }
  int nextRead(const std::deque<Burst>& reads) override { return any(r_, reads); }
  int nextResponse(const std::deque<Burst>& responses) override { return any(b_, responses); }

 private:
  enum Order { kEither, kAddressFirst, kDataFirst };

  bool ready(Willingness& channel, bool valid) {
    return channel.next(random_) && (valid || !waitsForValid_);
  }

  uint64_t due() { return now_ + 1 + random_.below(random_.percent(2) ? 200 : latency_); }

  // Any burst that is due and is the oldest of its id, so ids reorder and interleave.
  int any(Willingness& channel, const std::deque<Burst>& bursts) {
    if (!channel.next(random_)) return kNone;
    std::bitset<256> seen;
    int chosen = kNone;
    int index = 0;
    unsigned candidates = 0;
    for (const Burst& burst : bursts) {
      if (!seen[burst.id] && burst.mark <= now_ && random_.below(++candidates) == 0) chosen = index;
      seen[burst.id] = true;
      index++;
    }
    return chosen;
  }

  Random random_;
  // These hold for the whole seed: a master that deadlocks on one of them must stay stuck.
  const Order order_ = random_.pick({kEither, kAddressFirst, kDataFirst});
  const bool waitsForValid_ = random_.percent(30);
  const size_t depth_ = random_.pick({1u, 4u, 16u, 16u, 64u, 64u, 64u, 64u});
  const unsigned latency_ = random_.pick({1u, 8u, 8u, 32u, 32u, 100u});
  Willingness ar_, aw_, w_, r_, b_;
  uint64_t now_ = 0;
};

}  // namespace

std::unique_ptr<Timing> newIdealTiming(unsigned extraLatency) {
  return std::make_unique<IdealTiming>(extraLatency);
}

std::unique_ptr<Timing> newJitterTiming(uint64_t seed) {
  return std::make_unique<JitterTiming>(seed);
}

}  // namespace merit
