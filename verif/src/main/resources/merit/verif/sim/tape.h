// Records the design's inputs, so that the same cycles can be replayed with no bench around them.
// An idle model would be no baseline: what a cycle costs depends on what happens in it.
#pragma once

#include <algorithm>
#include <cstring>

#include "model.h"

namespace merit {

// The values of all outputs, for comparing.
inline void snapshotOutputs(const Model& model, std::string& values) {
  values.clear();
  for (const Port& port : model.ports()) {
    if (!port.input) values.append(static_cast<const char*>(port.data), port.bytes);
  }
}

class Tape {
 public:
  // Call before each cycle.
  void record(const Model& model) {
    if (pieces_.empty()) pieces_ = piecesOf(model);
    for (uint32_t index = 0; index < pieces_.size(); index++) {
      Piece& piece = pieces_[index];
      uint32_t value = 0;
      std::memcpy(&value, piece.data, piece.bytes);
      if (value != piece.value) changes_.push_back({index, piece.value = value});
    }
    changes_.push_back({kClock, 0});
  }

  void replay(Model& model) const {
    const std::vector<Piece> pieces = piecesOf(model);
    uint8_t& clock = *static_cast<uint8_t*>(model.port("aclk").data);
    model.muteAssertions(true);
    for (const Change& change : changes_) {
      if (change.piece == kClock) {
        model.edge(clock, false);
        model.edge(clock, true);
      } else if (const Piece& piece = pieces[change.piece]; piece.bytes == 4) {
        std::memcpy(piece.data, &change.value, 4);
      } else {
        *piece.data = change.value;
      }
    }
  }

 private:
  static constexpr uint32_t kClock = ~0u;

  // One byte or four of an input.
  struct Piece {
    uint8_t* data;
    unsigned bytes;
    uint32_t value;
  };

  struct Change {
    uint32_t piece, value;
  };

  static std::vector<Piece> piecesOf(const Model& model) {
    std::vector<Piece> pieces;
    for (const Port& port : model.ports()) {
      const unsigned step = port.bytes < 4 ? 1 : 4;
      for (unsigned at = 0; port.input && at < port.bytes; at += step) {
        pieces.push_back({static_cast<uint8_t*>(port.data) + at, step, 0});
      }
    }
    return pieces;
  }

  std::vector<Piece> pieces_;
  std::vector<Change> changes_;
};

}  // namespace merit
