// Identities such as `xy = yx` and `x^w x = x^w`, and whether a monoid satisfies them.
//
// A term is a product of variables (single letters), `1` and terms in parentheses. `^n` after one
// is a power, and `^w` is the power that is idempotent.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/scanner.h"
#include "word/monoid.h"

namespace hedge::word {

class Identity {
 public:
  // Throws SyntaxError.
  Identity(std::string_view text, const SourceName& file, Budget& budget);

  // One character each.
  [[nodiscard]] const std::string& variables() const { return variables_; }

  struct Violation {
    std::vector<MonoidElement> values;  // Of the variables.
    MonoidElement left;
    MonoidElement right;
  };
  // Tries every way to give the variables values from `range`.
  [[nodiscard]] std::optional<Violation> find_violation(const Monoid& monoid,
                                                        std::span<const MonoidElement> range,
                                                        Budget& budget) const;

 private:
  // An instruction for a stack machine.
  struct Step {
    enum class Kind : std::uint8_t { kOne, kVariable, kProduct, kPower, kIdempotentPower };
    Kind kind;
    Count operand = 0;
  };

  void read_term(Scanner& scanner, Budget& budget);
  void read_factor(Scanner& scanner, Budget& budget);

  std::string variables_;
  std::vector<Step> steps_;  // They leave the two sides on the stack.
};

}  // namespace hedge::word
