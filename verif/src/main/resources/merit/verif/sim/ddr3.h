// DDR3 channels behind one address map. From the top: row, bank, column, channel, byte.
#pragma once

#include <vector>

#include "ddr3_channel.h"
#include "failure.h"

namespace merit::ddr3 {

class Dram {
 public:
  // Reads are numbered as they are accepted. The results of this many are kept.
  static constexpr unsigned kTags = 4096;

  Dram(unsigned channelBits, unsigned channels) : doneAt_(kTags) {
    const auto powerOfTwo = [](unsigned n, unsigned from, unsigned to) {
      return n >= from && n <= to && (n & (n - 1)) == 0;
    };
    if (!powerOfTwo(channelBits, 8, 64) || !powerOfTwo(channels, 1, 8)) {
      fail(Kind::Usage, "DDR3 has 1, 2, 4 or 8 channels of 8, 16, 32 or 64 bits, not %u of %u",
           channels, channelBits);
    }
    // A burst is eight transfers, so it has as many bytes as the channel has bits.
    burstShift_ = lowest(channelBits);
    channelShift_ = lowest(channels);
    channels_.resize(channels);
  }

  unsigned burstBytes() const { return 1u << burstShift_; }
  uint32_t burstOf(uint32_t address) const { return address >> burstShift_; }
  Clock now() const { return now_; }
  uint64_t readsAccepted() const { return reads_; }
  bool done(uint64_t read) const { return read < reads_ && doneAt_[read % kTags] <= now_; }

  bool idle() const {
    return std::all_of(channels_.begin(), channels_.end(), [](auto& c) { return c.idle(); });
  }

  // Returns false if the burst's queue is full.
  bool offer(uint32_t burst, bool write) {
    const Request request{burst >> channelShift_, static_cast<uint16_t>(reads_ % kTags), write};
    if (!write) doneAt_[request.tag] = kNever;
    Channel& channel = channels_[burst & ((1u << channelShift_) - 1)];
    if (!channel.offer(request, now_, doneAt_.data())) return false;
    reads_ += !write;
    return true;
  }

  void tick() {
    now_++;
    for (Channel& channel : channels_) channel.tick(now_, doneAt_.data());
  }

 private:
  std::vector<Channel> channels_;
  std::vector<Clock> doneAt_;
  unsigned burstShift_, channelShift_;
  Clock now_ = 0;
  uint64_t reads_ = 0;
};

}  // namespace merit::ddr3
