// One DDR3-1600K channel with its controller: open rows, first-ready first-come-first-served with
// a cap on row hits, batched writes and all-bank refresh. Times are DRAM clocks of 1.25 ns.
// After each decision the channel sleeps until the first clock at which a command can be legal.
#pragma once

#include <algorithm>

#include "ddr3_queue.h"

namespace merit::ddr3 {

using Clock = uint64_t;

constexpr Clock kNever = ~Clock{0};
constexpr Clock tCL = 11, tCWL = 8, tRCD = 11, tRP = 11, tRAS = 28, tRC = 39, tBurst = 4;
constexpr Clock tRTP = 6, tWTR = 6, tWR = 12, tRRD = 5, tFAW = 24, tRFC = 128, tREFI = 6240;
constexpr unsigned kHitCap = 16, kDrainFrom = 26, kDrainTo = 5;

class Channel {
 public:
  // The clock at which a read's data is complete goes to doneAt[tag].
  bool offer(const Request& request, Clock now, Clock* doneAt) {
    Queue& queue = request.write ? writes_ : reads_;
    if (queue.full()) return false;
    if (!request.write && writes_.holds(request)) {
      doneAt[request.tag] = now + 1;
      return true;
    }
    queue.push(request, banks_[request.bank()].row == request.row());
    wake_ = now + 1;
    return true;
  }

  void tick(Clock now, Clock* doneAt) {
    if (now >= wake_) decide(now, doneAt);
  }

  bool idle() const { return reads_.size() + writes_.size() + activated_.size() == 0; }

 private:
  static constexpr int kClosed = -1;

  struct Bank {
    int row = kClosed;
    unsigned accesses = 0;
    Clock activateAt = 0, accessAt = 0, prechargeAt = 0;
  };

  void decide(Clock now, Clock* doneAt) {
    if (writes_.size() >= kDrainFrom || reads_.size() == 0) {
      draining_ = true;
    } else if (writes_.size() <= kDrainTo) {
      draining_ = false;
    }
    wake_ = now < refreshAt_ ? refreshAt_ : kNever;
    if (schedule(activated_, now, doneAt) ||
        (now >= refreshAt_ ? refresh(now) : schedule(draining_ ? writes_ : reads_, now, doneAt))) {
      wake_ = now + 1;
    }
  }

  bool reached(Clock at, Clock now) {
    if (at > now) wake_ = std::min(wake_, at);
    return at <= now;
  }

  bool schedule(Queue& queue, Clock now, Clock* doneAt) {
    uint32_t legal = 0;
    uint32_t capped = 0;
    for (uint32_t rest = queue.banksInUse(); rest; rest &= rest - 1) {
      const Bank& bank = banks_[lowest(rest)];
      const uint32_t waiting = queue.inBank(lowest(rest));
      const uint32_t hits = waiting & queue.hits();
      const auto allow = [&](uint32_t requests, Clock at) {
        if (requests && reached(at, now)) legal |= requests;
      };
      allow(hits & ~queue.writes(), std::max(bank.accessAt, readAt_));
      allow(hits & queue.writes(), std::max(bank.accessAt, writeAt_));
      allow(waiting & ~hits,
            bank.row == kClosed ? std::max(bank.activateAt, activateAt_) : bank.prechargeAt);
      if (bank.accesses > kHitCap) capped |= hits;
    }
    // Past the cap, a row hit goes only when nothing else is ready and it is the oldest request.
    const uint32_t ready = legal & ~capped ? legal & ~capped : legal & 1;
    if (ready) issue(queue, lowest(ready), now, doneAt);
    return ready;
  }

  void issue(Queue& queue, unsigned index, Clock now, Clock* doneAt) {
    const Request request = queue[index];
    Bank& bank = banks_[request.bank()];
    if (bank.row == request.row()) {
      access(bank, request.write, now);
      if (!request.write) doneAt[request.tag] = now + tCL + tBurst;
      queue.erase(index);
    } else if (bank.row != kClosed) {
      precharge(request.bank(), now);
    } else {
      activate(request.bank(), request.row(), now);
      if (&queue != &activated_ && !activated_.full()) {
        activated_.push(request, true);
        queue.erase(index);
      }
    }
  }

  void access(Bank& bank, bool write, Clock now) {
    bank.accesses++;
    readAt_ = now + (write ? tCWL + tBurst + tWTR : tBurst);
    writeAt_ = now + (write ? tBurst : tCL + tBurst + 2 - tCWL);
    bank.prechargeAt = std::max(bank.prechargeAt, now + (write ? tCWL + tBurst + tWR : tRTP));
  }

  void precharge(unsigned bank, Clock now) {
    banks_[bank].row = kClosed;
    banks_[bank].activateAt = std::max(banks_[bank].activateAt, now + tRP);
    for (Queue* queue : {&reads_, &writes_, &activated_}) queue->rowClosed(bank);
  }

  void activate(unsigned bank, int row, Clock now) {
    banks_[bank] = {row, 0, now + tRC, now + tRCD, now + tRAS};
    windowEnds_[activates_++ % 4] = now + tFAW;
    activateAt_ = std::max(now + tRRD, windowEnds_[activates_ % 4]);
    for (Queue* queue : {&reads_, &writes_, &activated_}) queue->rowOpened(bank, row);
  }

  // Precharges all banks if one is open, and otherwise refreshes.
  bool refresh(Clock now) {
    const bool open = std::any_of(banks_, banks_ + kBanks, [](Bank b) { return b.row != kClosed; });
    Clock at = 0;
    for (const Bank& bank : banks_) at = std::max(at, open ? bank.prechargeAt : bank.activateAt);
    if (!reached(at, now)) return false;
    if (open) {
      for (unsigned bank = 0; bank < kBanks; bank++) precharge(bank, now);
    } else {
      activateAt_ = now + tRFC;
      refreshAt_ += tREFI;
    }
    return true;
  }

  Clock wake_ = 0, refreshAt_ = tREFI, readAt_ = 0, writeAt_ = 0, activateAt_ = 0;
  Clock windowEnds_[4] = {};
  unsigned activates_ = 0;
  bool draining_ = false;
  Bank banks_[kBanks];
  // A request whose row was opened for it moves to activated_, which is served first.
  Queue reads_, writes_, activated_;
};

}  // namespace merit::ddr3
