// The `.re` format. A part without `&` and `~` stays an expression, and becomes an automaton by its
// derivatives; the parts around those operators are put together as automata.
#include <variant>

#include "word/formats.h"
#include "word/model_syntax.h"
#include "word/operations.h"
#include "word/regex_syntax.h"

namespace hedge::word {
namespace {

class RegexCompiler {
 public:
  RegexCompiler(const RegexTree& tree, Budget& budget)
      : tree_(tree), budget_(budget), store_(budget.limits()) {}

  Nfa compile() && {
    IdVector<RegexTree::NodeId, Part> parts;
    for (const RegexTree::Node& node : tree_.nodes) {
      std::vector<Part> operands;
      for (const RegexTree::NodeId operand : node.operands) {
        operands.push_back(std::move(parts[operand]));
      }
      parts.add(combine(node, std::move(operands)));
    }
    return as_nfa(std::move(*std::prev(parts.end())));
  }

 private:
  using Part = std::variant<ExprId, Nfa>;

  Part combine(const RegexTree::Node& node, std::vector<Part> operands) {
    switch (node.kind) {
      case RegexTree::Kind::kLetters: return any_of(node.letters);
      case RegexTree::Kind::kEmpty: return kEmptyWord;
      case RegexTree::Kind::kChoice: return choice(operands);
      case RegexTree::Kind::kIntersection: return intersection(operands);
      case RegexTree::Kind::kSequence: return sequence(operands);
      case RegexTree::Kind::kComplement:
        return minimize(complement(as_nfa(std::move(operands[0])), tree_.alphabet, budget_),
                        budget_);
      case RegexTree::Kind::kRepeat: break;
    }
    if (const ExprId* expr = std::get_if<ExprId>(&operands[0])) {
      return store_.repeat(*expr, node.bounds);
    }
    return repeat(std::get<Nfa>(operands[0]), node.bounds);
  }

  Nfa as_nfa(Part part) {
    if (const ExprId* expr = std::get_if<ExprId>(&part))
      return to_automaton(store_, *expr, budget_);
    return std::get<Nfa>(std::move(part));
  }

  // The parts as expressions, if they all are.
  static std::optional<std::vector<ExprId>> as_expressions(const std::vector<Part>& parts) {
    std::vector<ExprId> expressions;
    for (const Part& part : parts) {
      if (!std::holds_alternative<ExprId>(part)) return std::nullopt;
      expressions.push_back(std::get<ExprId>(part));
    }
    return expressions;
  }

  ExprId any_of(const std::vector<LetterId>& letters) {
    std::vector<ExprId> options;
    options.reserve(letters.size());
    for (const LetterId letter : letters) options.push_back(store_.letter(letter));
    return store_.choice(options);
  }

  Part choice(std::vector<Part>& parts) {
    if (const auto plain = as_expressions(parts)) return store_.choice(*plain);
    Nfa whole;
    for (Part& part : parts) whole = unite(whole, as_nfa(std::move(part)));
    return whole;
  }

  Nfa intersection(std::vector<Part>& parts) {
    Nfa whole = as_nfa(std::move(parts[0]));
    for (std::size_t at = 1; at < parts.size(); ++at) {
      whole = trim(intersect(whole, as_nfa(std::move(parts[at])), budget_), budget_);
    }
    return whole;
  }

  Part sequence(std::vector<Part>& parts) {
    if (const auto plain = as_expressions(parts)) return store_.sequence(*plain);
    Nfa whole = all_words({});
    for (Part& part : parts) whole = concatenate(whole, as_nfa(std::move(part)), budget_);
    return whole;
  }

  Nfa repeat(const Nfa& body, Bounds bounds) {
    const bool is_unbounded = bounds.max == kUnbounded;
    const Nfa optional = unite(body, all_words({}));
    Nfa whole = is_unbounded ? star(body, budget_) : all_words({});
    for (Count round = is_unbounded ? bounds.min : bounds.max; round > 0; --round) {
      budget_.add_states(whole.state_count() + 1);
      whole = concatenate(round > bounds.min ? optional : body, whole, budget_);
    }
    return whole;
  }

  const RegexTree& tree_;
  Budget& budget_;
  Expressions store_;
};

}  // namespace

Nfa to_automaton(const RegexTree& tree, Budget& budget) {
  return RegexCompiler(tree, budget).compile();
}

Language read_regex(std::string_view text, const SourceName& file, LetterNames& names,
                    Budget& budget) {
  const RegexTree tree = parse_regex(text, file, names, budget);
  return {to_automaton(tree, budget), tree.alphabet};
}

std::string to_regex(const Language& language, const LetterNames& names, Budget& budget) {
  Expressions store(budget.limits());
  const ExprId expr = to_expression(language.nfa, store, budget);
  std::string text;
  if (store.letters(expr) != language.alphabet.values()) {
    text = "%alphabet " + regex_class(language.alphabet, names) + '\n';
  }
  const auto spell = [&](LetterId letter) { return regex_letter(names[letter]); };
  const Notation notation{.sequence = "", .choice = "|", .empty_word = "()", .nothing = "[]"};
  return text + to_text(store, expr, spell, budget, notation) + '\n';
}

}  // namespace hedge::word
