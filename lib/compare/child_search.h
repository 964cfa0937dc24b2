// Compares what may follow the attributes: one old model against the new ones that compete for it.
//
// Each letter of the old model is replaced by the trees known to be worst for the new side, and
// each new letter by the trees that it accepts. What is left is a question about words.
#pragma once

#include <deque>
#include <vector>

#include "compare/child_faults.h"
#include "compare/fault.h"
#include "compare/pairing.h"
#include "word/difference.h"

namespace hedge::compare {

struct Model {
  ExprId expr;
  schema::Blanks blanks;

  bool operator==(const Model&) const = default;
  [[nodiscard]] std::size_t hash() const { return Hash::of(expr, blanks); }
};

struct Children {
  std::vector<NodeId> nodes;
  Count cost = 0;
};

struct ChildVerdict {
  Outcomes<Children> outcomes;  // None is empty, and none has every rival.
  std::vector<Fault> faults;
};

class ChildSearch {
 public:
  using ReadingId = Id<struct ReadingTag>;

  // The trees that stand for one letter of the old model; none if no new type has its name.
  struct Offer {
    ElementId type;
    std::vector<ReadingId> readings;
  };

  ChildSearch(const Sides& sides, Forest& forest, Diagnostics& doubts);

  ReadingId add(Reading reading);
  [[nodiscard]] const Reading& reading(ReadingId id) const { return readings_[id.index()]; }

  ChildVerdict compare(Model old_model, const std::vector<Model>& rivals,
                       const std::vector<Offer>& offers);

 private:
  class Question;

  const Sides& sides_;
  Forest& forest_;

  Diagnostics& doubts_;
  std::deque<Reading> readings_;
  std::map<std::pair<LetterId, std::vector<LetterId>>, ReadingId> plain_readings_;
  word::Expressions words_;  // Over readings.
  word::DifferenceFinder finder_;
};

}  // namespace hedge::compare
