// The S-expressions that SMT-LIB is written in. They are kept flat, so any depth is fine.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/budget.h"
#include "base/ids.h"
#include "base/scanner.h"

namespace hedge::arith {

using SExpressionId = Id<struct SExpressionTag>;

struct SExpression {
  enum class Kind : std::uint8_t { kList, kSymbol, kKeyword, kNumeral, kDecimal, kString };

  Kind kind = Kind::kList;
  std::size_t offset = 0;
  std::string_view text;  // Without the bars of a symbol or the quotes of a string.
  std::vector<SExpressionId> items;

  [[nodiscard]] bool is_symbol(std::string_view name) const {
    return kind == Kind::kSymbol && text == name;
  }
};

class SExpressions {
 public:
  // Throws SyntaxError. `text` must outlive the object.
  SExpressions(std::string_view text, const SourceName& file, Budget& budget);

  [[nodiscard]] const std::vector<SExpressionId>& top_level() const { return top_level_; }
  // The items of a list have greater ids than the list.
  [[nodiscard]] const SExpression& operator[](SExpressionId id) const { return nodes_[id]; }
  [[nodiscard]] IdRange<SExpressionId> ids() const { return nodes_.ids(); }

  [[nodiscard]] SourcePosition position(SExpressionId id) const {
    return scanner_.position_at(nodes_[id].offset);
  }
  // Throws SyntaxError.
  [[noreturn]] void fail(SExpressionId at, std::string message) const {
    scanner_.fail_at(nodes_[at].offset, std::move(message));
  }

 private:
  SExpression read_token();
  std::string_view read_quoted(std::string_view what);

  Scanner scanner_;
  IdVector<SExpressionId, SExpression> nodes_;
  std::vector<SExpressionId> top_level_;
};

// What is read as the symbol `name`: itself, or itself between bars.
[[nodiscard]] std::string symbol_literal(std::string_view name);

}  // namespace hedge::arith
