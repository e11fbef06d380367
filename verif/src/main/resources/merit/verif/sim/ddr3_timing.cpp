// The `ddr3` memory model: AXI bursts are cut into DRAM bursts, two DRAM clocks to a core cycle.
// Reads return in order. A write is answered once all of it is in the controllers' queues.
// Added latency delays each read on its way in, and each write response on its way out.
#include "ddr3.h"
#include "timing.h"

namespace merit {
namespace {

class Ddr3Timing final : public Timing {
 public:
  Ddr3Timing(const MemoryOptions& options, unsigned beatBytes)
      : dram_(options.channelBits, options.channels),
        beatBytes_(beatBytes),
        offersPerClock_((options.channels + 1) / 2),
        latency_(options.extraLatency) {}

  void advance(MasterPins& pins, const Bursts& bursts) override {
    now_++;
    const uint64_t queuedBefore = writesQueued_;
    for (unsigned clock = 0; clock < kClocksPerCycle; clock++) {
      for (unsigned offer = 0; offer < offersPerClock_; offer++) {
        offerRead();
        offerWrite();
      }
      dram_.tick();
    }
    if (writesQueued_ > queuedBefore) news_.push_back({now_ + latency_, writesQueued_});
    for (; !news_.empty() && news_.front().due <= now_; news_.pop_front()) {
      writesKnown_ = news_.front().queued;
    }
    pins.ar.ready = pins.aw.ready = true;
    pins.wready = bursts.earlyBeats == 0 && writesCut_ - writesQueued_ < kWriteBuffer;
  }

  // A read's mark is the number of its first DRAM burst.
  void acceptRead(Burst& burst) override {
    const Span span{dram_.burstOf(burst.address), lastBurstOf(burst, burst.beats - 1),
                    now_ + 1 + latency_};
    burst.mark = readsCut_;
    readsCut_ += span.last - span.next + 1;
    toRead_.push_back(span);
  }

  int nextRead(const std::deque<Burst>& reads) override {
    const Burst& burst = reads.front();
    const uint64_t last =
        burst.mark + lastBurstOf(burst, burst.beatsDone) - dram_.burstOf(burst.address);
    while (readsDone_ <= last && dram_.done(readsDone_)) readsDone_++;
    return readsDone_ > last ? 0 : kNone;
  }

  // Only DRAM bursts with a strobe set are written. Narrow beats in one DRAM burst share it.
  void acceptBeat(Burst& burst, uint32_t address, uint64_t strobes) override {
    if (burst.beatsDone == 0) lastWritten_ = kNoBurst;
    const unsigned step = std::min(beatBytes_, dram_.burstBytes());
    for (unsigned offset = 0; offset < beatBytes_; offset += step) {
      const uint32_t target = dram_.burstOf(address + offset);
      if (strobes >> offset << (64 - step) && target != lastWritten_) {
        toWrite_.push_back(lastWritten_ = target);
        writesCut_++;
      }
    }
  }

  // A write's mark is the count of DRAM bursts up to its last.
  void acceptWrite(Burst& burst) override { burst.mark = writesCut_; }

  int nextResponse(const std::deque<Burst>& responses) override {
    return responses.front().mark <= writesKnown_ ? 0 : kNone;
  }

 private:
  static constexpr unsigned kClocksPerCycle = 2, kWriteBuffer = 16;
  static constexpr uint32_t kNoBurst = ~0u;

  struct Span {
    uint32_t next, last;
    uint64_t due;
  };

  struct News {
    uint64_t due, queued;
  };

  uint32_t lastBurstOf(const Burst& burst, unsigned beat) const {
    return dram_.burstOf(burst.address + (beat + 1) * beatBytes_ - 1);
  }

  void offerRead() {
    if (toRead_.empty() || dram_.readsAccepted() - readsDone_ == ddr3::Dram::kTags) return;
    Span& span = toRead_.front();
    if (span.due <= now_ && dram_.offer(span.next, false) && span.next++ == span.last) toRead_.pop_front();
  }

  void offerWrite() {
    if (toWrite_.empty() || !dram_.offer(toWrite_.front(), true)) return;
    toWrite_.pop_front();
    writesQueued_++;
  }

  ddr3::Dram dram_;
  const unsigned beatBytes_, offersPerClock_, latency_;
  std::deque<News> news_;
  std::deque<Span> toRead_;
  std::deque<uint32_t> toWrite_;
  uint64_t readsCut_ = 0, readsDone_ = 0, writesCut_ = 0, writesQueued_ = 0;
  uint64_t now_ = 0, writesKnown_ = 0;
  uint32_t lastWritten_ = kNoBurst;
};

}  // namespace

std::unique_ptr<Timing> newDdr3Timing(const MemoryOptions& options, unsigned beatBytes) {
  return std::make_unique<Ddr3Timing>(options, beatBytes);
}

}  // namespace merit
