// Matching by derivatives, in one pass over the text.
//
// A pattern keeps a table of the states and transitions that texts have reached so far. Threads
// read it without a lock and take one to extend it. When it is full, a match that leaves it goes
// on with derivatives of its own, so memory stays bounded however large the counters are.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>

#include "base/budget.h"
#include "datatype/regex.h"
#include "word/derivative.h"

namespace hedge::datatype {

// Takes derivatives in a private store. It belongs to one thread at a time.
class Deriver {
 public:
  // Starts from a copy of `start`.
  Deriver(const word::Expressions& source, word::ExprId start);
  Deriver(const Deriver&) = delete;
  Deriver& operator=(const Deriver&) = delete;

  [[nodiscard]] word::ExprId start() const { return start_; }
  [[nodiscard]] const word::Expressions& store() const { return store_; }
  [[nodiscard]] bool is_full() const;
  word::ExprId derive(word::ExprId state, std::function<bool(word::LetterId)> matches) {
    return derivatives_.derive(state, {std::move(matches)});
  }
  word::ExprId derive(word::ExprId state, const Regex& regex, char32_t character) {
    return derive(state,
                  [&](word::LetterId letter) { return regex.letters[letter].contains(character); });
  }
  std::vector<word::LetterId> first_letters(word::ExprId state) {
    return derivatives_.first_letters(state);
  }

 private:
  word::Expressions store_;
  Budget budget_{Limits{.memory_mb = kUnbounded, .states = kUnbounded}};
  word::Derivatives derivatives_{store_, budget_};
  word::ExprId start_;
};

class Pattern {
 public:
  // Throws as parse_regex does.
  explicit Pattern(std::string source);
  ~Pattern();

  [[nodiscard]] const std::string& source() const { return source_; }
  [[nodiscard]] const Regex& regex() const { return regex_; }
  [[nodiscard]] bool matches(std::string_view text) const;

 private:
  class Table;

  Table& make_table() const;

  std::string source_;
  Regex regex_;
  mutable std::once_flag made_;
  mutable std::unique_ptr<Table> owned_table_;
  mutable std::atomic<Table*> table_ = nullptr;
};

using PatternRef = std::shared_ptr<const Pattern>;

}  // namespace hedge::datatype
