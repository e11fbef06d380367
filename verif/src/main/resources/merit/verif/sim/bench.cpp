#include "bench.h"

#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>

namespace merit {
namespace {

constexpr uint64_t kControlTimeout = 10000;
constexpr uint64_t kCyclesPerClockCheck = 1024;

}  // namespace

Bench::Bench(Model& model, const MemoryOptions& options, uint64_t seed, Tape* tape)
    : model_(model),
      tape_(tape),
      clock_(Binder(model, "").pin("aclk")),
      resetn_(Binder(model, "").pin("aresetn")),
      irq_(Binder(model, "").pin("irq")),
      memory_(seed, model.port("m_axi_araddr").bits),
      slave_(model, memory_),
      control_(model),
      watch_(model) {
  setMemoryModel(options, seed);
}

// A failure in mid-cycle leaves the two ports in no known state.
template <typename Work>
void Bench::clocked(Work work) {
  if (broken_) fail(Kind::Usage, "the bench needs a reset or a restart after a failure");
  try {
    work();
  } catch (const Failure& failure) {
    if (failure.kind == Kind::Usage) throw;
    broken_ = true;
    fail(failure.kind, "%s (cycle %lu)", failure.what(), now_);
  }
}

void Bench::setMemoryModel(const MemoryOptions& options, uint64_t seed) {
  if (now_ > 0 && !slave_.idle()) fail(Kind::Usage, "the memory model is in use");
  slave_.setTiming(options, seed);
  checksPaths_ = options.kind == MemoryKind::Jitter;
  control_.setJitter(checksPaths_, seed);
}

void Bench::reset(unsigned cycles) {
  broken_ = false;
  slave_.reset();
  control_.reset();
  watch_.reset();
  model_.muteAssertions(true);
  resetn_ = 0;
  clocked([&] {
    for (unsigned cycle = 0; cycle < cycles; cycle++) {
      tick();
      slave_.checkQuietInReset();
      control_.checkQuietInReset();
    }
  });
  resetn_ = 1;
  model_.muteAssertions(false);
  writtenAt_ = now_;
}

// No input reaches an output within a cycle. So the outputs after one rising edge tell what the
// next will transfer, and new inputs can share the falling edge's evaluation.
void Bench::tick() {
  if (tape_) tape_->record(model_);
  const bool checking = checksPaths_ && resetn_;
  if (checking) snapshotOutputs(model_, before_);
  model_.edge(clock_, false);
  if (checking) {
    snapshotOutputs(model_, after_);
    if (before_ != after_) {
      fail(Kind::Protocol, "an output changed between clock edges: an input leads straight to it");
    }
  }
  model_.edge(clock_, true);
  now_++;
}

void Bench::cycle() {
  if (slave_.cycle()) movedAt_ = now_ + 1;
  control_.cycle();
  const bool wasHigh = irq_;
  tick();
  if (watch_.cycle()) movedAt_ = now_;
  if (irq_ && !wasHigh) {
    irqAt_ = now_;
    if (!slave_.idle()) fail(Kind::Protocol, "irq rose with %s", slave_.describe().c_str());
  }
}

void Bench::access(std::vector<Access>& batch, bool write) {
  clocked([&] { transfer(batch, write); });
}

void Bench::transfer(std::vector<Access>& batch, bool write) {
  control_.begin(batch, write);
  for (uint64_t deadline = now_ + kControlTimeout; control_.busy();) {
    const size_t accepted = control_.writesAccepted();
    const size_t answered = control_.answered();
    cycle();
    if (control_.writesAccepted() > accepted) writtenAt_ = now_;
    if (control_.answered() > answered) deadline = now_ + kControlTimeout;
    if (now_ == deadline) {
      fail(Kind::Hang, "watchdog: no answer in %lu cycles to the %s of register 0x%x",
           kControlTimeout, write ? "write" : "read", batch[answered].offset);
    }
  }
}

void Bench::peek(Access first, std::vector<Access>& reads) {
  const size_t bytes = reads.size() * sizeof(Access);
  int ends[2];
  const pid_t child = pipe(ends) == 0 ? fork() : -1;
  if (child < 0) fail(Kind::Usage, "cannot fork the simulator: %s", std::strerror(errno));
  if (child == 0) {
    try {
      model_.abandonWave();
      control_.setJitter(false, 0);
      slave_.allow({{0, Memory::kMostBytes}}, {{0, Memory::kMostBytes}});
      watch_.allow({{0, Memory::kMostBytes}});
      std::vector<Access> writes{first};
      transfer(writes, true);
      transfer(reads, false);
      _exit(write(ends[1], reads.data(), bytes) < 0);
    } catch (...) {
      _exit(1);
    }
  }
  close(ends[1]);
  char* into = reinterpret_cast<char*>(reads.data());
  size_t done = 0;
  for (ssize_t got; done < bytes && (got = read(ends[0], into + done, bytes - done)) > 0;) {
    done += got;
  }
  close(ends[0]);
  waitpid(child, nullptr, 0);
  if (done < bytes) fail(Kind::Protocol, "a copy of the simulation failed to read registers");
}

void Bench::run(RunPlan plan, std::vector<uint64_t>& samples) {
  using WallClock = std::chrono::steady_clock;
  const uint64_t start = movedAt_ = now_;
  uint64_t pollAt = plan.pollEvery ? start + plan.pollEvery : UINT64_MAX;
  uint64_t checkAt = start + kCyclesPerClockCheck;
  auto reportAt = WallClock::now() + std::chrono::seconds(1);
  const uint64_t kernelsBefore = watch_.kernelsEnded();
  const auto finished = [&] {
    return (plan.untilInterrupt && irq_) ||
           (plan.untilKernelEnd && watch_.kernelsEnded() > kernelsBefore);
  };
  clocked([&] {
    while (!finished() && now_ - start < plan.cycles && now_ - movedAt_ < plan.watchdog) {
      cycle();
      if (now_ >= pollAt) {
        pollAt += plan.pollEvery;
        samples.push_back(now_ - writtenAt_);
        transfer(plan.polled, false);
        for (const Access& access : plan.polled) samples.push_back(access.value);
      }
      if (now_ >= checkAt) {
        checkAt = now_ + kCyclesPerClockCheck;
        if (plan.progress && WallClock::now() >= reportAt) {
          plan.progress(elapsed());
          reportAt = WallClock::now() + std::chrono::seconds(1);
        }
      }
    }
  });
  // These two leave the bench usable, so that the caller can read the design's status.
  if (!finished() && now_ - movedAt_ >= plan.watchdog) {
    fail(Kind::Hang, "watchdog: no bus transfer for %lu cycles, %lu cycles into the run; %s",
         plan.watchdog, elapsed(), slave_.describe().c_str());
  }
  if (!finished() && plan.untilInterrupt) {
    fail(Kind::CycleLimit, "watchdog: no interrupt within the limit of %lu cycles; %s", plan.cycles,
         slave_.describe().c_str());
  }
}

}  // namespace merit
