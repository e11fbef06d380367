#include "axi_slave.h"

namespace merit {
namespace {

constexpr uint8_t kIncr = 1;
constexpr uint32_t kBoundary = 4096;

void removeAt(std::deque<Burst>& bursts, int index) {
  if (index == 0) {
    bursts.pop_front();
  } else {
    bursts.erase(bursts.begin() + index);
  }
}

bool fails(const Burst& burst) {
  return burst.beatsDone >= burst.failFrom && burst.beatsDone < burst.failTo;
}

}  // namespace

void AxiSlave::setTiming(const MemoryOptions& options, uint64_t seed) {
  if (options.kind == MemoryKind::Ideal) {
    timing_ = newIdealTiming(options.extraLatency);
  } else if (options.kind == MemoryKind::Jitter) {
    timing_ = newJitterTiming(seed);
  } else {
    timing_ = newDdr3Timing(options, pins_.beatBytes);
  }
  options_ = options;
  seed_ = seed;
  noise_ = Random(seed, 2);
}

void AxiSlave::allow(std::vector<Range> reads, std::vector<Range> writes) {
  readable_ = RangeSet(std::move(reads), pins_.beatBytes);
  writable_ = RangeSet(std::move(writes), 1);
}

bool AxiSlave::cycle() {
  timing_->advance(pins_, bursts_);
  pins_.ar.ready &= bursts_.reads.size() < options_.outstanding;
  pins_.aw.ready &= bursts_.writes.size() + bursts_.responses.size() < options_.outstanding;
  if (!readStalled_) driveRead();
  if (!responseStalled_) driveResponse();
  readStalled_ = pins_.rvalid && !pins_.rready;
  responseStalled_ = pins_.bvalid && !pins_.bready;

  const auto taken = [](HoldRule& rule, const AddressPins& pins) {
    return (pins.valid || rule.stalled()) &&
           rule.check(pins.valid, pins.ready, valueOf(pins.addr), pins.details());
  };
  const bool read = taken(arRule_, pins_.ar);
  const bool write = taken(awRule_, pins_.aw);
  if (read) acceptRead();
  if (write) {
    bursts_.writes.push_back(accept(pins_.aw, "write", attributes.writeCache, writeFault));
    traffic_.writeBursts++;
    for (; !early_.empty() && !bursts_.writes.empty(); early_.pop_front(), bursts_.earlyBeats--) {
      store(early_.front().data, early_.front().strobes, early_.front().last);
    }
  }
  const bool beat = (pins_.wvalid || wRule_.stalled()) && takeBeat();
  return read || write || beat || (pins_.rvalid && pins_.rready) || (pins_.bvalid && pins_.bready);
}

Burst AxiSlave::accept(const AddressPins& pins, const char* what, uint8_t cache, Fault& fault) {
  Burst burst{valueOf(pins.addr), static_cast<uint16_t>(pins.len + 1), pins.id};
  const unsigned width = pins_.beatBytes;
  const uint64_t start = burst.address;
  const uint64_t end = start + burst.beats * width;
  const char* broken = pins.burst != kIncr                          ? "is not an INCR burst"
                       : 1u << pins.size != width                   ? "is not of full bus width"
                       : start & (width - 1)                        ? "is not aligned to the bus"
                       : start / kBoundary != (end - 1) / kBoundary ? "crosses a 4 KB boundary"
                       : pins.lock                                  ? "is exclusive"
                       : pins.cache != cache                        ? "has another cache type"
                       : pins.prot != attributes.prot               ? "has other protection bits"
                       : pins.qosPin && pins.qos() != attributes.qos ? "has another qos"
                                                                    : nullptr;
  if (broken) {
    fail(Kind::Protocol, "the %s of %u beats at 0x%lx %s", what, burst.beats, start, broken);
  }
  if (fault.countdown > 0 && --fault.countdown == 0) {
    burst.failFrom = noise_.below(burst.beats);
    burst.failTo = burst.failFrom + 1;
  } else if (fault.range.overlaps(start, end)) {
    burst.failFrom = (std::max(start, fault.range.start) - start) / width;
    burst.failTo = (std::min(end, fault.range.end) - start + width - 1) / width;
  }
  return burst;
}

void AxiSlave::acceptRead() {
  Burst burst = accept(pins_.ar, "read", attributes.readCache, readFault);
  const uint64_t bytes = burst.beats * pins_.beatBytes;
  const uint64_t outside = readable_.firstOutside(burst.address);
  if (outside < burst.address + bytes) {
    fail(Kind::Access, "the read of %lu bytes at 0x%lx leaves the inputs at 0x%lx", bytes,
         burst.address, outside);
  }
  traffic_.readBursts++;
  traffic_.readBytes += bytes;
  timing_->acceptRead(burst);
  bursts_.reads.push_back(burst);
}

bool AxiSlave::takeBeat() {
  const uint64_t strobes = pins_.strobes();
  const bool wasStalled = wRule_.stalled();
  const bool taken = wRule_.check(pins_.wvalid, pins_.wready, strobes);
  if (wasStalled && (heldBeat_.last != pins_.wlast ||
                     std::memcmp(heldBeat_.data, pins_.wdata, pins_.beatBytes) != 0)) {
    wRule_.changed();
  }
  if (taken && !bursts_.writes.empty()) {
    store(pins_.wdata, strobes, pins_.wlast);
    return true;
  }
  std::memcpy(heldBeat_.data, pins_.wdata, pins_.beatBytes);
  heldBeat_.strobes = strobes;
  heldBeat_.last = pins_.wlast;
  if (taken) {
    early_.push_back(heldBeat_);
    bursts_.earlyBeats++;
  }
  return taken;
}

void AxiSlave::store(const uint8_t* data, uint64_t strobes, bool last) {
  Burst& burst = bursts_.writes.front();
  if (last != (burst.beatsDone + 1 == burst.beats)) {
    fail(Kind::Protocol, "wlast is %d on beat %u of %u of the write at 0x%lx", last,
         burst.beatsDone + 1, burst.beats, burst.address);
  }
  const uint64_t address = burst.address + burst.beatsDone * pins_.beatBytes;
  uint8_t* line = memory_.at(address);
  const bool stored = !fails(burst);
  forEachStrobe(strobes, address, writable_, "byte", [&](unsigned byte) {
    if (stored) line[byte] = data[byte];
    traffic_.strobedBytes++;
  });
  traffic_.writeBytes += pins_.beatBytes;
  timing_->acceptBeat(burst, address, strobes);
  burst.beatsDone++;
  if (last) {
    timing_->acceptWrite(burst);
    bursts_.responses.push_back(burst);
    bursts_.writes.pop_front();
  }
}

void AxiSlave::driveRead() {
  const int index = bursts_.reads.empty() ? Timing::kNone : timing_->nextRead(bursts_.reads);
  pins_.rvalid = index != Timing::kNone;
  if (pins_.rvalid) {
    Burst& burst = bursts_.reads[index];
    pins_.rid = burst.id & pins_.ridMask;
    if (fails(burst)) {
      pins_.rresp = readFault.response;
      noise_.fill(pins_.rdata, pins_.beatBytes);
      traffic_.errors++;
    } else {
      pins_.rresp = 0;
      const uint64_t address = burst.address + burst.beatsDone * pins_.beatBytes;
      std::memcpy(pins_.rdata, memory_.at(address), pins_.beatBytes);
    }
    pins_.rlast = ++burst.beatsDone == burst.beats;
    if (pins_.rlast) removeAt(bursts_.reads, index);
  } else if (options_.kind == MemoryKind::Jitter) {
    noise_.fill(pins_.rdata, pins_.beatBytes);
    pins_.rid = noise_.next() & pins_.ridMask;
    pins_.rresp = noise_.below(4);
    pins_.rlast = noise_.below(2);
  }
}

void AxiSlave::driveResponse() {
  std::deque<Burst>& responses = bursts_.responses;
  const int index = responses.empty() ? Timing::kNone : timing_->nextResponse(responses);
  pins_.bvalid = index != Timing::kNone;
  if (pins_.bvalid) {
    const bool failed = responses[index].failTo > 0;
    pins_.bid = responses[index].id & pins_.bidMask;
    pins_.bresp = failed ? writeFault.response : 0;
    traffic_.errors += failed;
    removeAt(responses, index);
  } else if (options_.kind == MemoryKind::Jitter) {
    pins_.bid = noise_.next() & pins_.bidMask;
    pins_.bresp = noise_.below(4);
  }
}

void AxiSlave::reset() {
  bursts_ = {};
  early_.clear();
  for (HoldRule* rule : {&arRule_, &awRule_, &wRule_}) rule->reset();
  readStalled_ = responseStalled_ = false;
  pins_.ar.ready = pins_.aw.ready = pins_.wready = pins_.rvalid = pins_.bvalid = 0;
  setTiming(options_, seed_);
}

void AxiSlave::checkQuietInReset() const {
  const char* high = pins_.ar.valid ? "ar" : pins_.aw.valid ? "aw" : pins_.wvalid ? "w" : nullptr;
  if (high) fail(Kind::Protocol, "m_axi_%svalid is high in reset", high);
}

bool AxiSlave::idle() const {
  return bursts_.reads.empty() && bursts_.writes.empty() && bursts_.responses.empty() &&
         early_.empty() && !readStalled_ && !responseStalled_ && !pins_.ar.valid &&
         !pins_.aw.valid && !pins_.wvalid;
}

std::string AxiSlave::describe() const {
  char text[256];
  std::snprintf(text, sizeof text,
                "%zu reads and %zu writes in flight, %zu write beats without an address; "
                "valid/ready: ar %d/%d, r %d/%d, aw %d/%d, w %d/%d, b %d/%d",
                bursts_.reads.size() + (readStalled_ && pins_.rlast),
                bursts_.writes.size() + bursts_.responses.size() + responseStalled_, early_.size(),
                pins_.ar.valid, pins_.ar.ready, pins_.rvalid, pins_.rready, pins_.aw.valid,
                pins_.aw.ready, pins_.wvalid, pins_.wready, pins_.bvalid, pins_.bready);
  return text;
}

}  // namespace merit
