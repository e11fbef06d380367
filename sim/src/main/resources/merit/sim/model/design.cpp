// The only hand-written file that is compiled again for each design, so it is kept small.
#include "design.h"

#include "Vdut.h"
#if VM_TRACE
#include "verilated_fst_c.h"
#endif
#if VM_COVERAGE
#include "verilated_cov.h"
#endif

namespace merit {
namespace {

#define MERIT_PORT(name, member, bits, input) {name, &top_.member, bits, sizeof top_.member, input},

class VerilatedDesign final : public Design {
 public:
  explicit VerilatedDesign(VerilatedContext& context) : top_(&context, "") {}

  ~VerilatedDesign() override {
    closeWave();
    top_.final();
  }

  const Port* ports() const override { return ports_; }
  void eval() override { top_.eval(); }

#if VM_TRACE
  bool hasWaves() const override { return true; }
  void openWave(const char* path) override {
    closeWave();
    wave_ = std::make_unique<VerilatedFstC>();
    top_.trace(wave_.get(), 99);
    wave_->open(path);
  }
  void dumpWave(uint64_t time) override { wave_->dump(time); }
  void closeWave() override { wave_.reset(); }
#endif

#if VM_COVERAGE
  bool hasCoverage() const override { return true; }
  void writeCoverage(const char* path) override { top_.contextp()->coveragep()->write(path); }
#endif

 private:
  Vdut top_;
#include "ports.inc"
#if VM_TRACE
  std::unique_ptr<VerilatedFstC> wave_;
#endif
};

}  // namespace

Design* newDesign(VerilatedContext& context) {
  context.traceEverOn(VM_TRACE);
  return new VerilatedDesign(context);
}

}  // namespace merit
