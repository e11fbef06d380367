#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

namespace merit {

// SplitMix64: the same sequence on every machine. Each stream of a seed is independent.
class Random {
 public:
  explicit Random(uint64_t seed, uint64_t stream = 0) : state_(mix(mix(seed) + stream)) {}

  uint64_t next() { return mix(state_ += 0x9e3779b97f4a7c15); }
  uint32_t below(uint32_t bound) { return (next() >> 32) * bound >> 32; }
  bool percent(uint32_t chance) { return below(100) < chance; }

  template <typename T, size_t N>
  T pick(const T (&choices)[N]) {
    return choices[below(N)];
  }

  // `bytes` is a multiple of 8.
  void fill(void* data, size_t bytes) {
    for (size_t at = 0; at < bytes; at += 8) {
      const uint64_t word = next();
      std::memcpy(static_cast<char*>(data) + at, &word, 8);
    }
  }

 private:
  static uint64_t mix(uint64_t z) {
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
  }

  uint64_t state_;
};

}  // namespace merit
