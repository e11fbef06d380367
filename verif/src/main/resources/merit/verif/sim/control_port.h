// The host on the design's AXI4-Lite port. It works through a batch of reads or of writes, each
// channel at its own pace, so the next request may be offered before the last is answered.
#pragma once

#include "timing.h"

namespace merit {

struct Access {
  uint32_t offset;
  uint32_t value = 0;
  uint8_t strobes = 0xf;
  uint8_t response = 0;
};

class ControlPort {
 public:
  explicit ControlPort(const Model& model) : pins_(model) {}

  void setJitter(bool jitter, uint64_t seed) {
    jitter_ = jitter;
    random_ = Random(seed, 3);
    for (Source* source : {&aw_, &w_, &ar_}) source->willing = {};
    answer_ = {};
  }

  // The batch must stay in place until busy() is false.
  void begin(std::vector<Access>& batch, bool write) {
    for (const Access& access : batch) {
      if (access.offset > pins_.addressMask) {
        fail(Kind::Usage, "register offset 0x%x is outside the control port", access.offset);
      }
    }
    batch_ = batch.data();
    writes_ = write ? batch.size() : 0;
    reads_ = write ? 0 : batch.size();
    aw_.sent = w_.sent = ar_.sent = answered_ = 0;
  }

  bool busy() const { return answered_ < reads_ + writes_; }
  size_t answered() const { return answered_; }
  size_t writesAccepted() const { return std::min(aw_.sent, w_.sent); }

  // Sets the design's inputs for the coming clock edge and acts on that edge's transfers.
  void cycle() {
    if (!(busy() || jitter_ || pins_.bvalid || pins_.rvalid)) return;
    takeAnswers();
    if (present(aw_, writes_, pins_.awvalid)) {
      pins_.awaddr = pins_.awvalid ? batch_[aw_.sent].offset : noise() & pins_.addressMask;
    }
    if (present(w_, writes_, pins_.wvalid)) {
      pins_.wdata = pins_.wvalid ? batch_[w_.sent].value : noise();
      pins_.wstrb = (pins_.wvalid ? batch_[w_.sent].strobes : noise()) & 0xf;
    }
    if (present(ar_, reads_, pins_.arvalid)) {
      pins_.araddr = pins_.arvalid ? batch_[ar_.sent].offset : noise() & pins_.addressMask;
    }
    aw_.finish(pins_.awvalid, pins_.awready);
    w_.finish(pins_.wvalid, pins_.wready);
    ar_.finish(pins_.arvalid, pins_.arready);
  }

  void reset() {
    aw_ = w_ = ar_ = {};
    reads_ = writes_ = answered_ = 0;
    bRule_.reset();
    rRule_.reset();
    pins_.awvalid = pins_.wvalid = pins_.arvalid = pins_.bready = pins_.rready = 0;
  }

  void checkQuietInReset() const {
    if (pins_.bvalid || pins_.rvalid) {
      fail(Kind::Protocol, "s_axi_%svalid is high in reset", pins_.bvalid ? "b" : "r");
    }
  }

 private:
  struct Source {
    size_t sent = 0;
    bool stalled = false;
    Willingness willing;

    void finish(bool valid, bool ready) {
      stalled = valid && !ready;
      sent += valid && ready;
    }
  };

  uint32_t noise() { return jitter_ ? random_.next() : 0; }

  // Returns whether the payload is free to change.
  bool present(Source& source, size_t count, uint8_t& valid) {
    if (source.stalled) return false;
    valid = source.sent < count && (!jitter_ || source.willing.next(random_));
    return true;
  }

  void takeAnswers() {
    pins_.bready = pins_.rready = !jitter_ || answer_.next(random_);
    if (pins_.bvalid && answered_ >= writesAccepted()) {
      fail(Kind::Protocol, "s_axi_bvalid is high without an accepted write address and data");
    }
    if (pins_.rvalid && answered_ >= ar_.sent) {
      fail(Kind::Protocol, "s_axi_rvalid is high without an accepted read address");
    }
    if (bRule_.check(pins_.bvalid, pins_.bready, pins_.bresp)) answer(pins_.bresp);
    if (rRule_.check(pins_.rvalid, pins_.rready, uint64_t{pins_.rdata} << 2 | pins_.rresp)) {
      batch_[answered_].value = pins_.rdata;
      answer(pins_.rresp);
    }
  }

  void answer(uint8_t response) {
    if (response == 1) fail(Kind::Protocol, "s_axi answered EXOKAY, which AXI4-Lite does not have");
    batch_[answered_++].response = response;
  }

  ControlPins pins_;
  bool jitter_ = false;
  Random random_{0};
  Access* batch_ = nullptr;
  size_t reads_ = 0, writes_ = 0, answered_ = 0;
  Source aw_, w_, ar_;
  Willingness answer_;
  HoldRule bRule_{"s_axi_b"}, rRule_{"s_axi_r"};
};

}  // namespace merit
