// The native end of UnitBench. Each step carries the values of all ports, there and back.
#include <cstring>

#include "model.h"
#include "pipe.h"

using namespace merit;

namespace {

// In the order of UnitBench.Command.
enum Command : uint64_t { kStart, kStep, kOpenWave, kStop };

void describePorts(const Model& model, Message& reply) {
  for (const Port& port : model.ports()) {
    reply.words.insert(reply.words.end(), {port.bits, port.bytes, port.input});
    reply.bytes += std::string(port.name) + "\n";
  }
}

void step(Model& model, const Message& request, Message& reply) {
  const uint64_t cycles = request.words[0];
  model.muteAssertions(request.words[2]);
  const char* value = request.bytes.data();
  for (const Port& port : model.ports()) {
    if (port.input) std::memcpy(port.data, value, port.bytes);
    value += port.bytes;
  }
  if (cycles == 0) model.eval();
  for (uint64_t cycle = 0; cycle < cycles; cycle++) {
    uint8_t& clock = *static_cast<uint8_t*>(model.ports()[request.words[1]].data);
    model.edge(clock, false);
    model.edge(clock, true);
  }
  for (const Port& port : model.ports()) {
    reply.bytes.append(static_cast<const char*>(port.data), port.bytes);
  }
}

}  // namespace

int main() {
  std::unique_ptr<Model> model;
  serve([&](const Message& request, Message& reply) {
    switch (request.code) {
      case kStart:
        model = std::make_unique<Model>(request.words[0]);
        return describePorts(*model, reply);
      case kStep:
        return step(*model, request, reply);
      case kOpenWave:
        return model->openWave(request.bytes);
      case kStop:
        return model.reset();
    }
  });
}
