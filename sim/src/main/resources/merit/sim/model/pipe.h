// The native end of SimProcess: one reply for each request, over standard input and output.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace merit {

struct Message {
  uint64_t code = 0;
  std::vector<uint64_t> words;
  std::string bytes;
};

// Answers requests until the parent goes away, which ends the process even in mid-request.
// An exception from the handler is sent back as a failure.
[[noreturn]] void serve(const std::function<void(const Message& request, Message& reply)>& handle);

// Tells the parent how far the current request has come.
void sendProgress(uint64_t done);

}  // namespace merit
