// What a bench sees of a Verilated design: its top-level ports and nothing else.
#pragma once

#include <cstdint>

class VerilatedContext;

namespace merit {

// The value is little-endian at `data`. Bits above `bits` must stay zero.
struct Port {
  const char* name;
  void* data;
  unsigned bits;
  unsigned bytes;
  bool input;
};

class Design {
 public:
  virtual ~Design() = default;
  // Ends with a port that has no name.
  virtual const Port* ports() const = 0;
  virtual void eval() = 0;
  virtual bool hasWaves() const { return false; }
  virtual void openWave(const char*) {}
  virtual void dumpWave(uint64_t) {}
  virtual void closeWave() {}
  virtual bool hasCoverage() const { return false; }
  virtual void writeCoverage(const char*) {}
};

Design* newDesign(VerilatedContext& context);

}  // namespace merit
