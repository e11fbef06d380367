// The native end of Simulator: each command unpacks its words and calls the bench.
#include <ctime>

#include "bench.h"
#include "pipe.h"

namespace merit {
namespace {

// In the order of Command.java.
enum Command : uint64_t {
  kRestart,
  kReset,
  kSetMemoryModel,
  kWriteMemory,
  kReadMemory,
  kFillMemory,
  kAllow,
  kInjectError,
  kAccess,
  kRun,
  kTraffic,
  kOpenWave,
  kCloseWave,
  kWriteCoverage,
  kBenchTime,
  kReplay,
  kExpectAttributes,
  kAllowShared,
  kReadShared,
  kPeek,
};

using Words = std::vector<uint64_t>;

uint64_t cpuNanos() {
  timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return time.tv_sec * uint64_t{1000000000} + time.tv_nsec;
}

MemoryOptions memoryOptions(const Words& words) {
  return {MemoryKind(words[0]), unsigned(words[1]), unsigned(words[2]), unsigned(words[3]),
          unsigned(words[4])};
}

std::vector<Range> ranges(const Words& words, size_t from, size_t to) {
  std::vector<Range> found;
  for (size_t at = from; at < to; at += 2) found.push_back({words[at], words[at + 1]});
  return found;
}

class Server {
 public:
  void handle(const Message& request, Message& reply) {
    const Words& words = request.words;
    if (request.code == kRestart) return restart(words, reply);
    if (request.code == kCloseWave) return model_ ? model_->closeWave() : void();
    if (!bench_) fail(Kind::Usage, "the simulator needs a restart");
    switch (request.code) {
      case kReset:
        return timed([&] { bench_->reset(words[0]); });
      case kSetMemoryModel:
        return bench_->setMemoryModel(memoryOptions(words), words[5]);
      case kWriteMemory:
        return bench_->memory().write(words[0], request.bytes.data(), request.bytes.size());
      case kReadMemory:
        reply.bytes.resize(words[1]);
        return bench_->memory().read(words[0], reply.bytes.data(), words[1]);
      case kFillMemory:
        return bench_->memory().fill(words[0], words[2], words[1]);
      case kAllow:
        return allow(words);
      case kInjectError:
        (words[0] ? bench_->slave().writeFault : bench_->slave().readFault) =
            Fault{words[1], {words[2], words[3]}, uint8_t(words[4])};
        return;
      case kAccess:
        return timed([&] { access(words, reply); });
      case kRun:
        return timed([&] { run(words, reply); });
      case kTraffic:
        return traffic(reply);
      case kOpenWave:
        return model_->openWave(request.bytes);
      case kWriteCoverage:
        return model_->writeCoverage(request.bytes);
      case kBenchTime:
        reply.words = {bench_->now(), benchNanos_};
        return;
      case kReplay:
        return replay(reply);
      case kExpectAttributes:
        bench_->slave().attributes = {uint8_t(words[0]), uint8_t(words[1]), uint8_t(words[2]),
                                      uint8_t(words[3])};
        return;
      case kAllowShared:
        return bench_->watch().allow(ranges(words, 0, words.size()));
      case kReadShared:
        reply.bytes.resize(words[1]);
        return bench_->watch().read(words[0], reply.bytes.data(), words[1]);
      case kPeek:
        return peek(words, reply);
    }
  }

 private:
  template <typename Work>
  void timed(Work work) {
    const uint64_t start = cpuNanos();
    work();
    benchNanos_ += cpuNanos() - start;
  }

  void newModel() {
    bench_.reset();
    model_.reset();
    model_ = std::make_unique<Model>(seed_);
  }

  void restart(const Words& words, Message& reply) {
    seed_ = words[5];
    tape_ = words[6] ? std::make_unique<Tape>() : nullptr;
    benchNanos_ = 0;
    // Coverage counts live in the model, so that one is kept.
    if (!bench_ || !model_->hasCoverage()) newModel();
    model_->closeWave();
    bench_ = std::make_unique<Bench>(*model_, memoryOptions(words), seed_, tape_.get());
    timed([&] { bench_->reset(Bench::kResetCycles); });
    reply.words = {bench_->slave().beatBytes()};
  }

  void allow(const Words& words) {
    const size_t firstWrite = 1 + 2 * words[0];
    bench_->slave().allow(ranges(words, 1, firstWrite), ranges(words, firstWrite, words.size()));
  }

  void peek(const Words& words, Message& reply) {
    std::vector<Access> reads;
    for (size_t at = 2; at < words.size(); at++) reads.push_back({uint32_t(words[at])});
    bench_->peek({uint32_t(words[0]), uint32_t(words[1])}, reads);
    for (const Access& done : reads) reply.words.push_back(done.value);
  }

  void access(const Words& words, Message& reply) {
    std::vector<Access> batch;
    for (size_t at = 1; at < words.size(); at += 3) {
      batch.push_back({uint32_t(words[at]), uint32_t(words[at + 1]), uint8_t(words[at + 2])});
    }
    bench_->access(batch, words[0]);
    for (const Access& done : batch) {
      reply.words.insert(reply.words.end(), {done.value, done.response});
    }
  }

  void run(const Words& words, Message& reply) {
    RunPlan plan{words[0], words[1] >= 1, words[2], words[3], {}, sendProgress, words[1] == 2};
    for (size_t at = 4; at < words.size(); at++) plan.polled.push_back({uint32_t(words[at])});
    reply.words.resize(3);
    bench_->run(std::move(plan), reply.words);
    reply.words[0] = bench_->interrupt();
    reply.words[1] = bench_->elapsed();
    reply.words[2] = bench_->watch().kernelsEnded();
  }

  void traffic(Message& reply) {
    const Traffic& t = bench_->slave().traffic();
    reply.words = {t.readBytes, t.writeBytes, t.strobedBytes, t.readBursts, t.writeBursts, t.errors};
  }

  void replay(Message& reply) {
    if (!tape_) fail(Kind::Usage, "nothing was recorded");
    std::string recorded, replayed;
    snapshotOutputs(*model_, recorded);
    newModel();
    const uint64_t start = cpuNanos();
    tape_->replay(*model_);
    reply.words = {cpuNanos() - start};
    snapshotOutputs(*model_, replayed);
    if (recorded != replayed) fail(Kind::Usage, "the replay ended unlike the recorded run");
  }

  std::unique_ptr<Model> model_;
  std::unique_ptr<Tape> tape_;
  std::unique_ptr<Bench> bench_;
  uint64_t seed_ = 0, benchNanos_ = 0;
};

}  // namespace
}  // namespace merit

int main() {
  merit::Server server;
  merit::serve([&](auto& request, auto& reply) { server.handle(request, reply); });
}
