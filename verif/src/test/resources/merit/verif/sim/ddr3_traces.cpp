// Feeds the reference traces to the DDR3 model and prints each one's share of peak bandwidth,
// then the latency of a lone read to a closed bank, an open row and another row.
#include <cstdlib>

#include "ddr3.h"

using merit::ddr3::Dram;

namespace {

constexpr uint32_t kRequests = 200000, kLine = 64, kStream = 16 << 20;

struct Line {
  uint32_t address;
  bool write;
};

template <typename Trace>
void measure(const char* name, unsigned bits, unsigned channels, Trace trace) {
  Dram dram(bits, channels);
  for (uint32_t i = 0; i < kRequests; i++) {
    const Line line = trace(i);
    for (uint32_t byte = 0; byte < kLine; dram.tick()) {
      if (dram.offer(dram.burstOf(line.address + byte), line.write)) byte += dram.burstBytes();
    }
  }
  while (!dram.idle()) dram.tick();
  const double bursts = double{kRequests} * kLine / dram.burstBytes();
  std::printf("%s %.2f\n", name, 400 * bursts / (channels * dram.now()));
}

void latency(const char* name, Dram& dram, uint32_t address) {
  const uint64_t start = dram.now();
  dram.offer(dram.burstOf(address), false);
  while (!dram.done(dram.readsAccepted() - 1)) dram.tick();
  std::printf("%s %lu\n", name, dram.now() - start);
  for (int rest = 0; rest < 100; rest++) dram.tick();
}

}  // namespace

int main(int, char** argv) {
  const unsigned bits = std::atoi(argv[1]), channels = std::atoi(argv[2]);
  const auto run = [&](const char* name, auto trace) { measure(name, bits, channels, trace); };
  run("T1", [](uint32_t i) { return Line{kLine * i, false}; });
  run("T2", [](uint32_t i) { return Line{kLine * i, true}; });
  run("T3", [](uint32_t i) { return Line{i % 2 * kStream + i / 2 * kLine, false}; });
  run("T4", [](uint32_t i) {
    return i % 4 == 3 ? Line{kStream + i / 4 * kLine, true} : Line{(i - i / 4) * kLine, false};
  });
  run("T4b", [](uint32_t i) { return Line{i % 4 * kStream + i / 4 * kLine, i % 4 == 3}; });
  run("T5", [](uint32_t i) { return Line{i / 2 * 4096 + i % 2 * kLine, false}; });
  run("T6", [state = uint64_t{1}](uint32_t) mutable {
    state = state * 6364136223846793005 + 1442695040888963407;
    return Line{static_cast<uint32_t>(state >> 42) * kLine, false};
  });
  Dram dram(bits, channels);
  latency("closed", dram, 0);
  latency("open", dram, 0);
  latency("conflict", dram, kStream);
}
