// The parts of a proof that are not about automata: that IDs, references and QNames, which mean
// more than their text, still hold in the output. The ledger records where values go; a sufficient
// condition then clears them, or they become doubts.
#pragma once

#include <span>
#include <string>

#include "compare/builder.h"
#include "typecheck/transducer.h"

namespace hedge::typecheck {

// What happens to values under one rule.
struct Ledger {
  bool has_ids = false;         // In the output.
  bool has_references = false;  // In the output.
  bool has_entities = false;    // In the output.
  bool has_qnames_in_attributes = false;
  bool has_qnames_in_variables = false;
  bool invents_tokens = false;  // Something has a role in the output that it had not in the input.
  bool invents_qnames = false;
  bool loses_ids = false;
  bool may_gather_ids = false;  // An element may get a second ID attribute.
  SortedSet<schema::ElementId> dropped_children;
};

// Writes into a ledger.
class Bookkeeper {
 public:
  enum class Route : std::uint8_t { kCopiedAttribute, kVariable };

  Bookkeeper(compare::Grammar& input, compare::Grammar& output) : input_(input), output_(output) {}

  // A value of the input is judged by each of `destinations` in the output. Without any, or with an
  // invalid one, it may be no ID there.
  void note_value(Ledger& ledger, compare::TypeId source,
                  std::span<const compare::TypeId> destinations, Route route) const;
  void note_constant(Ledger& ledger, compare::TypeId destination) const;
  [[nodiscard]] bool is_input_id(compare::TypeId type) const;

  struct Entry {
    const Rule* rule;
    const Ledger* ledger;
  };
  void audit_qnames(std::span<const Entry> entries, const Transducer& transducer,
                    Diagnostics& doubts) const;
  void audit_identity(std::span<const Entry> entries, compare::Builder& inputs,
                      Diagnostics& doubts) const;

 private:
  void audit_declarations(bool has_entities, Diagnostics& doubts) const;

  compare::Grammar& input_;
  compare::Grammar& output_;
};

}  // namespace hedge::typecheck
