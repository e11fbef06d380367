// The design with a memory on one port and a host on the other, and the clock loop.
#pragma once

#include <functional>

#include "axi_slave.h"
#include "control_port.h"
#include "tape.h"
#include "watch.h"

namespace merit {

struct RunPlan {
  uint64_t cycles;
  bool untilInterrupt;  // If so, using up the cycles is a failure.
  uint64_t watchdog;    // Cycles without a transfer on the master port.
  uint64_t pollEvery = 0;
  std::vector<Access> polled{};
  std::function<void(uint64_t)> progress{};  // Called about once a second.
  bool untilKernelEnd = false;               // Stop there too.
};

class Bench {
 public:
  static constexpr unsigned kResetCycles = 4;

  Bench(Model& model, const MemoryOptions& options, uint64_t seed, Tape* tape = nullptr);

  void reset(unsigned cycles);
  void setMemoryModel(const MemoryOptions& options, uint64_t seed);
  void access(std::vector<Access>& batch, bool write);
  // Each poll appends the elapsed cycles and then the polled values to `samples`.
  void run(RunPlan plan, std::vector<uint64_t>& samples);
  // Reads registers in a forked copy of the simulation, after one write there. No time passes here.
  void peek(Access write, std::vector<Access>& reads);

  bool interrupt() const { return irq_; }
  // From the edge that accepted the last register write, to the interrupt's or else to now.
  uint64_t elapsed() const { return (irq_ && irqAt_ >= writtenAt_ ? irqAt_ : now_) - writtenAt_; }
  uint64_t now() const { return now_; }
  Memory& memory() { return memory_; }
  AxiSlave& slave() { return slave_; }
  Watch& watch() { return watch_; }

 private:
  template <typename Work>
  void clocked(Work work);
  void cycle();
  void tick();
  void transfer(std::vector<Access>& batch, bool write);

  Model& model_;
  Tape* tape_;
  uint8_t &clock_, &resetn_, &irq_;
  Memory memory_;
  AxiSlave slave_;
  ControlPort control_;
  Watch watch_;
  uint64_t now_ = 0, movedAt_ = 0, writtenAt_ = 0, irqAt_ = 0;
  bool checksPaths_ = false, broken_ = false;
  std::string before_, after_;
};

}  // namespace merit
