// Natural texts for a type, made up from its description. They usually belong to it, but nothing
// here makes sure of that.
#pragma once

#include <cstdint>
#include <vector>

#include "datatype/model.h"

namespace hedge::datatype {

// The decisions behind a proposal.
class Draw {
 public:
  // Reads them off the digits of `number`: 0 gives the simplest text, and others mostly other
  // texts.
  static Draw numbered(std::uint64_t number) { return {Mode::kNumbered, number}; }
  static Draw random(std::uint64_t seed) { return {Mode::kRandom, seed}; }

  std::uint64_t below(std::uint64_t bound);
  // A number without a bound; a random one stays below `typical`.
  std::uint64_t any(std::uint64_t typical);
  // Whether to add another round to a repetition.
  bool more();
  [[nodiscard]] bool is_random() const { return mode_ == Mode::kRandom; }

 private:
  enum class Mode : std::uint8_t { kNumbered, kRandom };
  Draw(Mode mode, std::uint64_t state) : mode_(mode), state_(state) {}

  Mode mode_;
  std::uint64_t state_;
};

Literal propose(const Model& type, Draw draw);

// Adds the values that `type` lists, and numbers at and around its bounds and limits on digits.
void add_borderline_texts(const Model& type, std::vector<Literal>& texts);

}  // namespace hedge::datatype
