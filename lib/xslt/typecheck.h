// Decides whether an XSLT 1.0 stylesheet turns every document of one schema into one of another.
//
// The stylesheet is run on the input schema (machine.h), which gives a schema of all that it can
// write, and perhaps more (results.h). If the output schema includes that, it is safe. If not, each
// fault is traced back to inputs (suspects.h), and these are tried with libxslt (trial.h). So a
// "yes" is a proof and a "no" has been seen to happen. Anything else is a doubt.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/budget.h"
#include "compare/inclusion.h"
#include "schema/schema.h"
#include "xslt/stylesheet.h"
#include "xslt/trial.h"

namespace hedge::xslt {

struct Options {
  // The input's document element, as `--root` gives it. Leave the schema unrestricted.
  std::optional<std::string> root;
  compare::Regard xsi_type = compare::Regard::kCounted;  // In the input.
  compare::Regard identity = compare::Regard::kCounted;  // ID, IDREF, ENTITY and keys.
  // In the input, with processing instructions. If they are ignored and may matter, a warning says
  // so.
  compare::Regard comments = compare::Regard::kIgnored;
};

enum class Verdict : std::uint8_t { kSafe, kUnsafe, kUndecided };

struct Result {
  Verdict verdict = Verdict::kSafe;
  std::optional<Counterexample> counterexample;  // Exactly if kUnsafe.
  // What could not be settled, exactly if kUndecided. Notes among them say what was proved.
  std::vector<Diagnostic> doubts;
  std::vector<Diagnostic> warnings;  // They do not bear on the verdict.
};

// Safe means that the transformation ends without error and its result is valid. The stylesheet
// gains terms, and so belongs to one thread. Throws AccessError if `options.root` is not a root of
// `input`, and SyntaxError for a variable that is defined by itself.
[[nodiscard]] Result check(Stylesheet& sheet, const schema::Schema& input,
                           const schema::Schema& output, const Options& options, Budget& budget);

}  // namespace hedge::xslt
