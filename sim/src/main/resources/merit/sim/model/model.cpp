#include "model.h"

#include <algorithm>
#include <cerrno>
#include <utility>

#include "failure.h"
#include "hooks.h"
#include "random.h"
#include "verilated.h"

namespace {

std::string printed;
std::string stoppedAt;

// Verilator aborts or stays silent when it cannot write a file.
void requireWritable(const std::string& path) {
  FILE* file = std::fopen(path.c_str(), "w");
  if (!file) {
    merit::fail(merit::Kind::Usage, "cannot write %s: %s", path.c_str(), std::strerror(errno));
  }
  std::fclose(file);
}

// Drops the time stamp and severity that Verilator puts before a message.
std::string withoutPreamble(const std::string& line) {
  const std::string marker = "Assertion failed ";
  const size_t at = line.find(marker);
  return at == std::string::npos ? line : line.substr(at + marker.size());
}

}  // namespace

int meritPrintf(const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const std::string text = merit::formatList(format, arguments);
  va_end(arguments);
  if (stoppedAt.empty()) printed += text;
  merit::Model::spoke = true;
  return static_cast<int>(text.size());
}

void vl_stop(const char* file, int line, const char*) {
  if (stoppedAt.empty()) stoppedAt = std::string(file) + ":" + std::to_string(line);
  merit::Model::spoke = true;
}

void vl_finish(const char* file, int line, const char* scope) { vl_stop(file, line, scope); }

void vl_fatal(const char* file, int line, const char*, const char* message) {
  merit::fail(merit::Kind::Assertion, "Verilator stopped at %s:%d: %s", file, line, message);
}

namespace merit {

Model::Model(uint64_t seed) : context_(std::make_unique<VerilatedContext>()) {
  printed.clear();
  stoppedAt.clear();
  context_->threads(1);
  context_->randReset(2);
  // Seed 0 would ask Verilator for a seed of its own.
  context_->randSeed(1 + static_cast<int>(Random(seed).below(0x7ffffffe)));
  design_.reset(newDesign(*context_));
  for (const Port* port = design_->ports(); port->name; port++) {
    ports_.push_back(*port);
    if (port->input) std::memset(port->data, 0, port->bytes);
  }
}

Model::~Model() = default;

const Port& Model::port(const std::string& name) const {
  for (const Port& port : ports_) {
    if (name == port.name) return port;
  }
  fail(Kind::Usage, "the top module has no port %s", name.c_str());
}

void Model::afterEval() {
  if (waving_) {
    nextDump_ = std::max(nextDump_, time_);
    design_->dumpWave(nextDump_++);
  }
  if (!std::exchange(spoke, false)) return;
  std::string text = std::exchange(printed, "");
  const std::string place = std::exchange(stoppedAt, "");
  if (muted_) return;
  if (place.empty()) {
    std::fputs(text.c_str(), stderr);
    return;
  }
  while (!text.empty() && text.back() == '\n') text.pop_back();
  // The assertion's own message is the last line before the stop.
  fail(Kind::Assertion, "RTL assertion failed at %s: %s", place.c_str(),
       withoutPreamble(text.substr(text.rfind('\n') + 1)).c_str());
}

void Model::openWave(const std::string& path) {
  if (!design_->hasWaves()) fail(Kind::Usage, "the model was built without waves");
  requireWritable(path);
  design_->openWave(path.c_str());
  waving_ = true;
}

void Model::closeWave() {
  waving_ = false;
  design_->closeWave();
}

void Model::writeCoverage(const std::string& path) {
  if (!hasCoverage()) fail(Kind::Usage, "the model was built without coverage");
  requireWritable(path);
  design_->writeCoverage(path.c_str());
}

}  // namespace merit
