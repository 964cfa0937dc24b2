// Random choices that can be made again with one of them changed.
//
// Each part of a schema rolls dice of its own, so changing a roll changes only the part that made
// it. The same generator then yields a schema and a small mutation of it.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <string>
#include <vector>

#include "base/hash.h"
#include "support/property.h"

namespace hedge::testing {

class Genome {
 public:
  explicit Genome(Choices& choices)
      : seed_(choices.below(kSeeds) * kSeeds + choices.below(kSeeds)) {}

  // Changes one of the rolls made since the last change.
  void mutate(Choices& choices) {
    changed_.push_back(choices.pick(rolled_));
    rolled_.clear();
  }

 private:
  friend class Dice;
  static constexpr std::size_t kSeeds = 30'000;

  std::size_t seed_;
  std::vector<std::size_t> rolled_;
  std::vector<std::size_t> changed_;
};

class Dice final : public Choices {
 public:
  explicit Dice(Genome& genome) : Dice(genome, mix_hash(genome.seed_, 1)) {}

  std::size_t below(std::size_t bound) override {
    const std::size_t key = next_key();
    std::size_t value = key >> 8U;
    if (bound < 2) return 0;
    genome_.rolled_.push_back(key);
    for (const std::size_t changed : genome_.changed_) {
      if (changed == key) value += 1 + (key >> 40U) % (bound - 1);
    }
    return value % bound;
  }

  std::string among(std::initializer_list<const char*> options) { return pick(options); }
  // The dice of one part.
  Dice fork() { return {genome_, next_key()}; }

 private:
  Dice(Genome& genome, std::size_t key) : genome_(genome), key_(key) {}

  std::size_t next_key() { return mix_hash(mix_hash(key_, ++uses_), key_ >> 32U); }

  Genome& genome_;
  std::size_t key_;
  std::size_t uses_ = 0;
};

}  // namespace hedge::testing
