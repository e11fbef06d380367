// The address space, and the parts of it that the design may touch.
#pragma once

#include <algorithm>
#include <memory>
#include <unordered_map>
#include <vector>

#include "failure.h"
#include "random.h"

namespace merit {

// Pages appear when first touched, full of seeded noise: nothing can rely on zeroed memory.
class Memory {
 public:
  // The last page of 64-bit addresses is left out, so that the end of any range is a number.
  Memory(uint64_t seed, unsigned addressBits)
      : seed_(seed), bytes_(addressBits < 64 ? uint64_t{1} << addressBits : kMostBytes) {}

  // Contiguous up to the next 4 KB boundary at least.
  uint8_t* at(uint64_t address) {
    auto& page = pages_[address / kPageBytes];
    if (!page) {
      page.reset(new uint8_t[kPageBytes]);
      Random(~seed_, address / kPageBytes).fill(page.get(), kPageBytes);
    }
    return page.get() + address % kPageBytes;
  }

  void write(uint64_t address, const void* data, uint64_t bytes) {
    walk(address, bytes, [&](uint8_t* part, uint64_t done, size_t count) {
      std::memcpy(part, static_cast<const char*>(data) + done, count);
    });
  }

  void read(uint64_t address, void* data, uint64_t bytes) {
    walk(address, bytes, [&](uint8_t* part, uint64_t done, size_t count) {
      std::memcpy(static_cast<char*>(data) + done, part, count);
    });
  }

  void fill(uint64_t address, uint8_t value, uint64_t bytes) {
    walk(address, bytes,
         [&](uint8_t* part, uint64_t, size_t count) { std::memset(part, value, count); });
  }

  static constexpr uint64_t kMostBytes = ~uint64_t{0xfff};

 private:
  static constexpr uint64_t kPageBytes = 1 << 16;

  template <typename Visit>
  void walk(uint64_t address, uint64_t bytes, Visit visit) {
    if (address > bytes_ || bytes > bytes_ - address) {
      fail(Kind::Usage, "%lu bytes at 0x%lx do not fit the memory's addresses", bytes, address);
    }
    for (uint64_t done = 0; done < bytes;) {
      const size_t count = std::min(bytes - done, kPageBytes - (address + done) % kPageBytes);
      visit(at(address + done), done, count);
      done += count;
    }
  }

  uint64_t seed_, bytes_;
  std::unordered_map<uint64_t, std::unique_ptr<uint8_t[]>> pages_;
};

struct Range {
  uint64_t start, end;

  bool overlaps(uint64_t from, uint64_t to) const { return from < end && start < to; }
};

class RangeSet {
 public:
  RangeSet() : ranges_{{0, Memory::kMostBytes}} {}

  // Widens each range to whole multiples of `granule`, and merges those that touch.
  RangeSet(std::vector<Range> ranges, uint64_t granule) {
    std::sort(ranges.begin(), ranges.end(), [](Range a, Range b) { return a.start < b.start; });
    for (const Range& exact : ranges) {
      if (exact.start == exact.end) continue;
      const Range wide{exact.start / granule * granule,
                       (exact.end + granule - 1) / granule * granule};
      if (ranges_.empty() || wide.start > ranges_.back().end) ranges_.push_back(wide);
      ranges_.back().end = std::max(ranges_.back().end, wide.end);
    }
  }

  // The first address from `address` on that is not in the set.
  uint64_t firstOutside(uint64_t address) const {
    const auto next = std::partition_point(ranges_.begin(), ranges_.end(),
                                           [&](Range range) { return range.end <= address; });
    return next != ranges_.end() && next->start <= address ? next->end : address;
  }

 private:
  std::vector<Range> ranges_;
};

// Visits the bytes of one line that have their strobe set, and fails on one that is not writable.
template <typename Visit>
void forEachStrobe(uint64_t strobes, uint64_t address, const RangeSet& writable, const char* what,
                   Visit visit) {
  uint64_t outside = 0;
  for (uint64_t rest = strobes; rest; rest &= rest - 1) {
    const unsigned byte = __builtin_ctzll(rest);
    if (address + byte >= outside) outside = writable.firstOutside(address + byte);
    if (address + byte == outside) {
      fail(Kind::Access, "the write to %s 0x%lx is outside the outputs", what, outside);
    }
    visit(byte);
  }
}

}  // namespace merit
