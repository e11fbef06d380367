#include "merit_bench.h"

#include <cstdlib>

#include "bench.h"

using namespace merit;

namespace {

// Never destroyed at exit, when Verilator's own statics may be gone.
Model* model;
Bench* bench;

// An exception must not cross into C.
template <typename Work>
auto orExit(Work work) {
  try {
    return work();
  } catch (const Failure& failure) {
    std::fprintf(stderr, "%s\n", failure.what());
    std::exit(1);
  }
}

Bench& opened() {
  if (!bench) fail(Kind::Usage, "call merit_bench_open first");
  return *bench;
}

MemoryKind memoryKind(const std::string& name) {
  if (name == "ideal") return MemoryKind::Ideal;
  if (name == "jitter") return MemoryKind::Jitter;
  if (name == "ddr3") return MemoryKind::Ddr3;
  fail(Kind::Usage, "the memory model is ideal, jitter or ddr3, not '%s'", name.c_str());
}

uint32_t accessRegister(uint32_t offset, uint32_t value, bool write) {
  std::vector<Access> batch{{offset, value}};
  opened().access(batch, write);
  if (batch[0].response != 0) {
    fail(Kind::Protocol, "the %s of register 0x%x was refused", write ? "write" : "read", offset);
  }
  return batch[0].value;
}

}  // namespace

void merit_bench_open(const char* memory, uint64_t seed) {
  merit_bench_close();
  orExit([&] {
    model = new Model(seed);
    bench = new Bench(*model, {memoryKind(memory), 0, 8, 2}, seed);
    bench->reset(Bench::kResetCycles);
  });
}

void merit_bench_close() {
  delete bench;
  delete model;
  bench = nullptr;
  model = nullptr;
}

void merit_bench_reset() {
  orExit([] { opened().reset(Bench::kResetCycles); });
}

uint32_t merit_bench_read_register(uint32_t offset) {
  return orExit([&] { return accessRegister(offset, 0, false); });
}

void merit_bench_write_register(uint32_t offset, uint32_t value) {
  orExit([&] { accessRegister(offset, value, true); });
}

void merit_bench_read_memory(uint64_t address, void* data, size_t bytes) {
  orExit([&] { opened().memory().read(address, data, bytes); });
}

void merit_bench_write_memory(uint64_t address, const void* data, size_t bytes) {
  orExit([&] { opened().memory().write(address, data, bytes); });
}

void merit_bench_expect_attributes(uint8_t read_cache, uint8_t write_cache, uint8_t prot,
                                   uint8_t qos) {
  orExit([&] { opened().slave().attributes = {read_cache, write_cache, prot, qos}; });
}

void merit_bench_fail_read(uint64_t nth) {
  orExit([&] { opened().slave().readFault.countdown = nth; });
}

void merit_bench_fail_write(uint64_t nth) {
  orExit([&] { opened().slave().writeFault.countdown = nth; });
}

uint64_t merit_bench_wait_for_interrupt(uint64_t cycle_limit) {
  return orExit([&] {
    std::vector<uint64_t> samples;
    opened().run({cycle_limit, true, UINT64_MAX}, samples);
    return opened().elapsed();
  });
}
