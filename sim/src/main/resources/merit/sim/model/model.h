// A design with its simulation context: seeded initial state, clocking, waves and assertions.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "design.h"

namespace merit {

// Verilator keeps global state, so only one model may exist at a time.
class Model {
 public:
  // Every register and memory starts with contents drawn from the seed; every input starts at 0.
  explicit Model(uint64_t seed);
  ~Model();

  const std::vector<Port>& ports() const { return ports_; }
  const Port& port(const std::string& name) const;

  // Settles the logic. Throws if an assertion fails, unless assertions are muted.
  void eval() {
    design_->eval();
    if (waving_ | spoke) afterEval();
  }

  // Sets the clock and settles, half a period after the last edge.
  void edge(uint8_t& clock, bool level) {
    clock = level;
    time_ += kHalfPeriodPs;
    eval();
  }

  // State is arbitrary until a reset has taken effect, so assertions mean nothing there.
  void muteAssertions(bool muted) { muted_ = muted; }

  void openWave(const std::string& path);
  void closeWave();
  // For a forked copy of the process, which must leave the file alone.
  void abandonWave() { waving_ = false; }
  bool hasCoverage() const { return design_->hasCoverage(); }
  void writeCoverage(const std::string& path);

  // Set when the design prints or stops.
  static inline bool spoke = false;

 private:
  static constexpr uint64_t kHalfPeriodPs = 1250;

  void afterEval();

  std::unique_ptr<VerilatedContext> context_;
  std::unique_ptr<Design> design_;
  std::vector<Port> ports_;
  uint64_t time_ = 0;
  uint64_t nextDump_ = 0;
  bool waving_ = false;
  bool muted_ = false;
};

}  // namespace merit
