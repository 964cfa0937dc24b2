// Spot's syntax for LTL. The reader and the writer keep their own stacks, so nesting has no limit.
#include "ltl/syntax.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <variant>
#include <vector>

#include "base/lexer.h"
#include "base/unicode.h"

namespace hedge::ltl {
namespace {

enum class Grouping : std::uint8_t { kLeft, kRight };

struct Notation {
  Op op;
  int binding;  // The higher, the tighter.
  Grouping grouping;
  std::string_view spellings;  // Between spaces; the first is the one that is written.
};

constexpr int kPrefixBinding = 6;
constexpr std::array<Notation, 13> kNotations{{
    {Op::kImplies, 1, Grouping::kRight, "-> => --> → ⟶ ⇒ ⟹"},
    {Op::kEquivalent, 1, Grouping::kRight, "<-> <=> <--> ↔ ⇔"},
    {Op::kXor, 2, Grouping::kLeft, "xor ^ ⊕"},
    {Op::kOr, 3, Grouping::kLeft, "| || \\/ + ∨ ∪"},
    {Op::kAnd, 4, Grouping::kLeft, "& && /\\ * ∧ ∩"},
    {Op::kUntil, 5, Grouping::kRight, "U"},
    {Op::kRelease, 5, Grouping::kRight, "R V"},
    {Op::kWeakUntil, 5, Grouping::kRight, "W"},
    {Op::kStrongRelease, 5, Grouping::kRight, "M"},
    {Op::kNot, kPrefixBinding, Grouping::kRight, "! ~ ¬"},
    {Op::kNext, kPrefixBinding, Grouping::kRight, "X () ○ ◯"},
    {Op::kEventually, kPrefixBinding, Grouping::kRight, "F <> ◇ ⋄ ♢"},
    {Op::kAlways, kPrefixBinding, Grouping::kRight, "G [] □ ⬜ ◻"},
}};

const Notation& notation_of(Op op) {
  return *std::find_if(kNotations.begin(), kNotations.end(),
                       [op](const Notation& notation) { return notation.op == op; });
}

bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }

bool is_word_byte(char byte) {
  return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || is_digit(byte) ||
         byte == '_' || byte == '.';
}

std::optional<FormulaId> constant_named(std::string_view word) {
  const auto is = [word](std::string_view small) {
    return std::equal(word.begin(), word.end(), small.begin(), small.end(),
                      [](char given, char wanted) { return (given | ' ') == wanted; });
  };
  if (word == "1" || is("true")) return kTrue;
  if (word == "0" || is("false")) return kFalse;
  return std::nullopt;
}

// Recognises the operator that a text begins with.
class OperatorTable {
 public:
  struct Match {
    std::string_view spelling;
    const Notation* notation = nullptr;
  };

  OperatorTable() {
    for (const Notation& notation : kNotations) {
      for (const std::string_view spelling : split_at_space(notation.spellings)) {
        entries_.push_back({spelling, &notation});
      }
    }
  }

  [[nodiscard]] Match longest_at(std::string_view text) const {
    Match best;
    for (const Match& entry : entries_) {
      if (text.starts_with(entry.spelling) && entry.spelling.size() > best.spelling.size() &&
          stands_alone(entry, text)) {
        best = entry;
      }
    }
    return best;
  }

 private:
  // `GFa` is `G F a`, but `F1`, `Up` and `False` are words.
  static bool stands_alone(const Match& entry, std::string_view text) {
    const std::size_t length = entry.spelling.size();
    if (!is_word_byte(text[0]) || length == text.size() || !is_word_byte(text[length])) return true;
    if (entry.notation->binding != kPrefixBinding || is_digit(text[length])) return false;
    const std::string_view start = text.substr(0, std::string_view("false").size() + 1);
    return !constant_named(
        {start.begin(), std::find_if_not(start.begin(), start.end(), is_word_byte)});
  }

  std::vector<Match> entries_;
};

class Reader {
 public:
  Reader(std::string_view text, const SourceName& file, Formulas& store, Budget& budget)
      : lexer_(text, file), store_(store), budget_(budget) {}

  FormulaId read() && {
    skip_comments();
    do {
      while (accept_opening()) budget_.tick();
      operands_.push_back(atom());
      while (lexer_.peek() == ')') close_bracket();
    } while (accept_infix());
    if (!lexer_.at_end()) lexer_.fail_expecting("an operator");
    reduce_above(0);
    if (!waiting_.empty()) lexer_.fail_at(waiting_.back().offset, "this bracket is not closed");
    return operands_.back();
  }

 private:
  // The steps ahead that `X[2]`, `F[1:3]` or `G[2:]` speaks of.
  struct Window {
    Count first = 0;
    Count last = kUnbounded;
  };
  // An operator that waits for its last operand, or an open bracket.
  struct Waiting {
    const Notation* notation = nullptr;
    std::size_t offset = 0;
    Window window;
  };

  void skip_comments() {
    while (lexer_.rest().starts_with("/*")) {
      const std::size_t end = lexer_.rest().find("*/", 2);
      if (end == std::string_view::npos) lexer_.fail("the comment is not closed");
      lexer_.expect_mark(lexer_.rest().substr(0, end + 2));
    }
  }

  bool accept(std::string_view mark) {
    if (!lexer_.accept_mark(mark)) return false;
    skip_comments();
    return true;
  }

  // A prefix operator or an opening bracket.
  bool accept_opening() {
    const std::size_t offset = lexer_.offset();
    const auto [spelling, notation] = operators_.longest_at(lexer_.rest());
    if (notation != nullptr && notation->binding == kPrefixBinding) {
      accept(spelling);
      waiting_.push_back({notation, offset, window_of(notation->op)});
      return true;
    }
    if (!accept("(")) return false;
    waiting_.push_back({nullptr, offset, {}});
    return true;
  }

  // On infinite words the strong forms, with `!`, mean the same as the others.
  Window window_of(Op op) {
    Window window = op == Op::kNext ? Window{1, 1} : Window();
    if (op == Op::kNot || lexer_.rest().starts_with("[]") || !accept("[")) return window;
    const std::size_t offset = lexer_.offset();
    const bool has_first = is_digit(lexer_.peek());
    if (has_first) window.first = window.last = lexer_.number();
    if (op != Op::kNext && (accept("..") || accept(":") || accept(",") || accept("to"))) {
      window.last = is_digit(lexer_.peek()) ? lexer_.number() : kUnbounded;
      if (window.last == kUnbounded) accept("$");
    } else if (!has_first && (op != Op::kNext || lexer_.peek() != '!')) {
      lexer_.fail_expecting("a number");
    }
    if (window.last < window.first) lexer_.fail_at(offset, "the range ends before it begins");
    budget_.require(Limit::kStates, window.last == kUnbounded ? window.first : window.last,
                    lexer_.position_at(offset));
    accept("!");
    if (!accept("]")) lexer_.fail_expecting("\"]\"");
    return window;
  }

  FormulaId atom() {
    const FormulaId named = name();
    skip_comments();
    if (accept("=0") || accept("\u0304") || accept("\u0305")) return store_.make(Op::kNot, named);
    accept("=1");
    return named;
  }

  FormulaId name() {
    if (lexer_.at_string()) return store_.proposition(lexer_.string());
    if (lexer_.peek() == '{') lexer_.fail("the regular expressions of PSL are not part of LTL");
    const std::string_view word = Lexer(lexer_).take_while(is_word_byte);
    const std::optional<FormulaId> constant = constant_named(word);
    if (!constant &&
        (word.empty() || is_digit(word[0]) || operators_.longest_at(word).notation != nullptr)) {
      lexer_.fail_expecting("a formula");
    }
    accept(word);
    return constant ? *constant : store_.proposition(word);
  }

  void close_bracket() {
    reduce_above(0);
    if (waiting_.empty()) lexer_.fail("this bracket closes nothing");
    waiting_.pop_back();
    accept(")");
  }

  bool accept_infix() {
    const auto [spelling, notation] = operators_.longest_at(lexer_.rest());
    if (notation == nullptr || notation->binding == kPrefixBinding) return false;
    reduce_above(notation->binding - (notation->grouping == Grouping::kLeft ? 1 : 0));
    waiting_.push_back({notation, lexer_.offset(), {}});
    return accept(spelling);
  }

  // Applies the waiting operators that bind tighter than this, back to the last open bracket.
  void reduce_above(int binding) {
    for (; !waiting_.empty(); waiting_.pop_back()) {
      const Notation* notation = waiting_.back().notation;
      if (notation == nullptr || notation->binding <= binding) return;
      const FormulaId last = operands_.back();
      if (notation->binding == kPrefixBinding) {
        operands_.back() = apply_prefix(notation->op, waiting_.back().window, last);
      } else {
        operands_.pop_back();
        operands_.back() = store_.make(notation->op, operands_.back(), last);
      }
    }
  }

  FormulaId apply_prefix(Op op, Window window, FormulaId body) {
    FormulaId whole = body;
    if (window.last == kUnbounded) {
      whole = store_.make(op, body);
    } else {
      const Op junction = op == Op::kAlways ? Op::kAnd : Op::kOr;
      for (Count step = window.first; step < window.last; ++step) {
        budget_.tick();
        whole = store_.make(junction, body, store_.make(Op::kNext, whole));
      }
    }
    for (Count step = 0; step < window.first; ++step) {
      budget_.tick();
      whole = store_.make(Op::kNext, whole);
    }
    return whole;
  }

  Lexer lexer_;
  Formulas& store_;
  Budget& budget_;
  OperatorTable operators_;
  std::vector<FormulaId> operands_;
  std::vector<Waiting> waiting_;
};

class Writer {
 public:
  Writer(const Formulas& store, Budget& budget) : store_(store), budget_(budget) {}

  std::string write(FormulaId root) && {
    std::string text;
    Count nodes = 0;
    for (agenda_.emplace_back(root); !agenda_.empty();) {
      const auto next = agenda_.back();
      agenda_.pop_back();
      if (const auto* piece = std::get_if<std::string_view>(&next)) {
        text += *piece;
        continue;
      }
      budget_.require(Limit::kWitnessSize, ++nodes);
      text += begin(std::get<FormulaId>(next));
    }
    return text;
  }

 private:
  // Returns the text that the formula starts with, and puts the rest on the agenda.
  std::string begin(FormulaId formula) {
    const Node node = store_[formula];
    if (node.op == Op::kProposition) return spell(store_.alphabet().name(node.proposition));
    if (!node.left.valid()) return formula == kTrue ? "true" : "false";
    const Notation& notation = notation_of(node.op);
    const std::string_view mark = notation.spellings.substr(0, notation.spellings.find(' '));
    if (!node.right.valid()) {
      const bool is_bracketed = store_[node.left].right.valid();
      schedule(node.left, Op::kNot);
      return fmt::format("{}{}", mark, node.op == Op::kNot || is_bracketed ? "" : " ");
    }
    schedule(node.right, notation.grouping == Grouping::kLeft ? node.op : Op::kNot);
    agenda_.insert(agenda_.end(), {" ", mark, " "});
    schedule(node.left, notation.grouping == Grouping::kLeft ? node.op : Op::kNot);
    return {};
  }

  // A binary operand is bracketed, unless it continues a chain of the associative `chained`.
  void schedule(FormulaId operand, Op chained) {
    if (store_[operand].right.valid() && store_[operand].op != chained) {
      agenda_.insert(agenda_.end(), {")", operand, "("});
    } else {
      agenda_.emplace_back(operand);
    }
  }

  [[nodiscard]] std::string spell(const std::string& name) const {
    const bool is_bare = !name.empty() && std::all_of(name.begin(), name.end(), is_word_byte) &&
                         !is_digit(name[0]) && !constant_named(name) &&
                         operators_.longest_at(name).notation == nullptr;
    return is_bare ? name : string_literal(name);
  }

  const Formulas& store_;
  Budget& budget_;
  OperatorTable operators_;
  std::vector<std::variant<FormulaId, std::string_view>> agenda_;
};

}  // namespace

FormulaId read_formula(std::string_view text, const SourceName& file, Formulas& store,
                       Budget& budget) {
  return Reader(text, file, store, budget).read();
}

std::string to_string(FormulaId formula, const Formulas& store, Budget& budget) {
  return Writer(store, budget).write(formula);
}

}  // namespace hedge::ltl
