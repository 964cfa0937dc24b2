// Decides whether a transformation turns every document of one schema into a document of another.
//
// A "no" comes with an input that our validator accepts and whose output it rejects. A "yes" is a
// proof, which covers attributes, text and datatypes. Anything else, running out of budget
// included, is a doubt.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/budget.h"
#include "base/diagnostic.h"
#include "compare/inclusion.h"
#include "schema/schema.h"
#include "typecheck/transducer.h"

namespace hedge::typecheck {

struct Options {
  // The input's document element, as `--root` gives it. Leave the schema unrestricted.
  std::optional<std::string> root;
  compare::Regard xsi_type = compare::Regard::kCounted;  // In the input.
  compare::Regard identity = compare::Regard::kCounted;  // ID, IDREF, ENTITY and keys.
};

enum class Verdict : std::uint8_t { kSafe, kUnsafe, kUndecided };

struct Counterexample {
  std::string input;                  // A whole document.
  std::optional<std::string> output;  // Nothing if the transformation has none for it.
  // What validating the output says, with positions in it; or which part of the input has no rule.
  Diagnostic failure;
};

struct Result {
  Verdict verdict = Verdict::kSafe;
  std::optional<Counterexample> counterexample;  // Exactly if kUnsafe.
  // What could not be settled, exactly if kUndecided. Notes among them say what was proved.
  std::vector<Diagnostic> doubts;
};

// Safe means that every input has an output, and that all its outputs are valid. Throws AccessError
// if `options.root` is not a root of `input`.
[[nodiscard]] Result check(const Transducer& transducer, const schema::Schema& input,
                           const schema::Schema& output, const Options& options, Budget& budget);

}  // namespace hedge::typecheck
