// A DDR3 request queue in order of age. Bit i of each mask describes request i, so the scheduler
// finds the oldest request of a kind with a few logic operations, and never scans.
#pragma once

#include <cstdint>
#include <cstring>

namespace merit::ddr3 {

constexpr unsigned kBanks = 8;
constexpr unsigned kBurstsInRow = 128;
constexpr unsigned kRows = 32768;

struct Request {
  uint32_t burst;  // Numbered within the channel.
  uint16_t tag;
  bool write;

  unsigned bank() const { return burst / kBurstsInRow % kBanks; }
  int row() const { return burst / kBurstsInRow / kBanks % kRows; }
};

inline unsigned lowest(uint32_t mask) { return __builtin_ctz(mask); }

class Queue {
 public:
  static constexpr unsigned kCapacity = 32;

  unsigned size() const { return size_; }
  bool full() const { return size_ == kCapacity; }
  const Request& operator[](unsigned index) const { return requests_[index]; }

  uint32_t banksInUse() const { return banksInUse_; }
  uint32_t inBank(unsigned bank) const { return inBank_[bank]; }
  uint32_t hits() const { return hits_; }
  uint32_t writes() const { return writes_; }

  void push(const Request& request, bool hit) {
    const uint32_t bit = 1u << size_;
    requests_[size_++] = request;
    inBank_[request.bank()] |= bit;
    banksInUse_ |= 1u << request.bank();
    if (hit) hits_ |= bit;
    if (request.write) writes_ |= bit;
  }

  void erase(unsigned index) {
    const unsigned bank = requests_[index].bank();
    const uint32_t older = (1u << index) - 1;
    const auto close = [older](uint32_t& mask) { mask = (mask & older) | (mask >> 1 & ~older); };
    for (uint32_t& mask : inBank_) close(mask);
    close(hits_);
    close(writes_);
    if (!inBank_[bank]) banksInUse_ &= ~(1u << bank);
    std::memmove(requests_ + index, requests_ + index + 1, (--size_ - index) * sizeof(Request));
  }

  void rowOpened(unsigned bank, int row) {
    for (uint32_t rest = inBank_[bank]; rest; rest &= rest - 1) {
      if (requests_[lowest(rest)].row() == row) hits_ |= 1u << lowest(rest);
    }
  }

  void rowClosed(unsigned bank) { hits_ &= ~inBank_[bank]; }

  bool holds(const Request& request) const {
    for (uint32_t rest = inBank_[request.bank()]; rest; rest &= rest - 1) {
      if (requests_[lowest(rest)].burst == request.burst) return true;
    }
    return false;
  }

 private:
  Request requests_[kCapacity];
  uint32_t inBank_[kBanks] = {};
  uint32_t banksInUse_ = 0, hits_ = 0, writes_ = 0;
  unsigned size_ = 0;
};

}  // namespace merit::ddr3
