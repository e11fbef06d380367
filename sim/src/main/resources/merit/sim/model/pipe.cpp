#include "pipe.h"

#include <poll.h>
#include <unistd.h>

#include <thread>

#include "failure.h"

namespace merit {
namespace {

enum Reply : uint64_t { kDone, kProgress, kFailed };

FILE* toParent;

void receive(void* data, size_t bytes) {
  if (std::fread(data, 1, bytes, stdin) != bytes) _exit(0);
}

void send(const Message& message) {
  const uint64_t head[] = {message.code, message.words.size(), message.bytes.size()};
  std::fwrite(head, sizeof head, 1, toParent);
  for (const uint64_t word : message.words) std::fwrite(&word, sizeof word, 1, toParent);
  std::fwrite(message.bytes.data(), 1, message.bytes.size(), toParent);
  if (std::fflush(toParent) != 0) _exit(0);
}

// The pipe hangs up however the parent dies. A parent-death signal would not do: it fires when
// the Java thread that started this process ends.
void exitOnHangUp() {
  pollfd input{STDIN_FILENO, 0, 0};
  while (poll(&input, 1, -1) <= 0) {
  }
  _exit(0);
}

}  // namespace

void sendProgress(uint64_t done) { send({kProgress, {done}, ""}); }

void serve(const std::function<void(const Message&, Message&)>& handle) {
  // Whatever the design writes to standard output must stay out of the replies.
  toParent = fdopen(dup(STDOUT_FILENO), "w");
  dup2(STDERR_FILENO, STDOUT_FILENO);
  std::thread(exitOnHangUp).detach();
  Message request;
  Message reply;
  for (;;) {
    uint64_t head[3];
    receive(head, sizeof head);
    request.code = head[0];
    request.words.resize(head[1]);
    request.bytes.resize(head[2]);
    receive(request.words.data(), head[1] * sizeof(uint64_t));
    receive(request.bytes.data(), head[2]);
    reply.code = kDone;
    reply.words.clear();
    reply.bytes.clear();
    try {
      handle(request, reply);
    } catch (const Failure& failure) {
      reply = {kFailed, {static_cast<uint64_t>(failure.kind)}, failure.what()};
    } catch (const std::bad_alloc&) {
      reply = {kFailed, {static_cast<uint64_t>(Kind::Usage)}, "the simulator ran out of memory"};
    }
    send(reply);
  }
}

}  // namespace merit
