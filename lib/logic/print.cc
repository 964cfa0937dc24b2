#include <fmt/core.h>

#include "logic/syntax.h"
#include "logic/tokens.h"

namespace hedge::logic {
namespace {

// How tightly a formula holds together, from the least.
enum class Grip : std::uint8_t { kQuantifier, kIff, kImplies, kOr, kAnd, kRelation, kUnit };

std::string_view order_of(Sort sort) {
  if (sort == Sort::kBoolean) return "0";
  return sort == Sort::kPosition ? "1" : "2";
}

class Printer {
 public:
  Printer(const Formulas& store, Structure structure, Budget& budget)
      : store_(store), structure_(structure), budget_(budget) {}

  // Each variable has a name of its own. The first to ask for a name gets it unchanged.
  std::string name(VariableId variable) {
    if (names_.grow_to(variable).empty()) {
      const std::string stem = is_plain_name(store_.name(variable)) ? store_.name(variable) : "v";
      std::size_t& clashes = clashes_.grow_to(stems_.intern(stem));
      do {
        names_[variable] = ++clashes == 1 ? stem : fmt::format("{}_{}", stem, clashes);
      } while (!taken_.insert(names_[variable]).is_new);
    }
    return names_[variable];
  }

  std::string print(FormulaId root) {
    for (const VariableId variable : store_.free_variables(root)) name(variable);
    text_.clear();
    pending_.push_back({"", root, Grip::kQuantifier});
    for (Count nodes = 0; !pending_.empty(); ++nodes) {
      budget_.tick();
      budget_.require(Limit::kWitnessSize, nodes);
      const Piece piece = pending_.back();
      pending_.pop_back();
      text_ += piece.prefix;
      if (!piece.formula.valid()) continue;
      const Formula& formula = store_[piece.formula];
      if (grip_of(formula) < piece.least) {
        text_ += '(';
        pending_.push_back({")", {}, {}});
      }
      begin(formula);
    }
    return text_;
  }

 private:
  using NameId = Id<struct PrintedNameTag>;
  struct Piece {
    std::string_view prefix;
    FormulaId formula;  // May be invalid.
    Grip least;
  };

  [[nodiscard]] bool is_implication(const Formula& formula) const {
    return formula.kind == Kind::kOr && formula.operands.size() == 2 &&
           store_[formula.operands.front()].kind == Kind::kNot;
  }

  // Whether it is a negation with a mark of its own.
  [[nodiscard]] bool is_negated_relation(const Formula& formula) const {
    if (formula.kind != Kind::kNot) return false;
    const Kind inner = store_[formula.operands.front()].kind;
    return inner == Kind::kIn || inner == Kind::kEqual;
  }

  [[nodiscard]] Grip grip_of(const Formula& formula) const {
    if (formula.is_quantifier()) return Grip::kQuantifier;
    if (formula.kind == Kind::kIff) return Grip::kIff;
    if (formula.kind == Kind::kOr) return is_implication(formula) ? Grip::kImplies : Grip::kOr;
    if (formula.kind == Kind::kAnd) return Grip::kAnd;
    if (is_negated_relation(formula)) return Grip::kRelation;
    return formula.kind <= Kind::kLetter || formula.kind == Kind::kNot ? Grip::kUnit
                                                                       : Grip::kRelation;
  }

  // Writes the start of `formula`, and leaves the rest pending.
  void begin(const Formula& formula) {
    if (formula.operands.empty()) {
      text_ += atom(formula);
    } else if (formula.is_quantifier()) {
      begin_quantifier(formula);
    } else if (is_negated_relation(formula)) {
      const Formula& relation = store_[formula.operands.front()];
      text_ += name(relation.first) + (relation.kind == Kind::kIn ? " notin " : " ~= ");
      text_ += name(relation.second);
    } else if (formula.kind == Kind::kNot) {
      pending_.push_back({"~", formula.operands.front(), Grip::kUnit});
    } else if (is_implication(formula)) {
      pending_.push_back({" => ", formula.operands.back(), Grip::kOr});
      pending_.push_back({"", store_[formula.operands.front()].operands.front(), Grip::kOr});
    } else {
      const std::string_view mark = formula.kind == Kind::kIff  ? " <=> "
                                    : formula.kind == Kind::kOr ? " | "
                                                                : " & ";
      const Grip least = std::max(grip_of(formula), Grip::kOr);
      for (auto operand = formula.operands.rbegin(); operand != formula.operands.rend();
           ++operand) {
        pending_.push_back({mark, *operand, least});
      }
      pending_.back().prefix = "";
    }
  }

  void begin_quantifier(const Formula& formula) {
    const Sort sort = store_.sort(formula.first);
    const bool is_weak = sort == Sort::kFiniteSet &&
                         (structure_ == Structure::kS1s || structure_ == Structure::kS2s);
    text_ += fmt::format("{}{} {}", formula.kind == Kind::kExists ? "ex" : "all",
                         is_weak ? "fin" : order_of(sort), name(formula.first));
    pending_.push_back({": ", formula.operands.front(), Grip::kQuantifier});
  }

  std::string atom(const Formula& formula) {
    if (!formula.first.valid()) return formula.kind == Kind::kTrue ? "true" : "false";
    std::string first = name(formula.first);
    const std::string second = formula.second.valid() ? name(formula.second) : "";
    switch (formula.kind) {
      case Kind::kLetter:
        return fmt::format("{}({})", spell_letter(store_.letters()[formula.letter()]), first);
      case Kind::kIn: return first + " in " + second;
      case Kind::kSubset: return first + " sub " + second;
      case Kind::kEqual: return first + " = " + second;
      case Kind::kLess: return first + " < " + second;
      case Kind::kAt:
        return first + " = " + (is_branching(structure_) ? "root" : std::to_string(formula.number));
      case Kind::kPlus: return fmt::format("{} + {} = {}", first, formula.number, second);
      case Kind::kLeft: return first + ".0 = " + second;
      case Kind::kRight: return first + ".1 = " + second;
      default: return first;
    }
  }

  const Formulas& store_;
  Structure structure_;
  Budget& budget_;
  IdVector<VariableId, std::string> names_;
  Interner<NameId, std::string> taken_;
  Interner<NameId, std::string> stems_;
  IdVector<NameId, std::size_t> clashes_;
  std::vector<Piece> pending_;
  std::string text_;
};

std::string header_of(const Formulas& store, const Specification& specification) {
  switch (specification.structure) {
    case Structure::kWs1s: return "ws1s;\n";
    case Structure::kS1s: return "s1s;\n";
    case Structure::kS2s: return "s2s;\n";
    case Structure::kWords: break;
    default: return "ws2s;\n";
  }
  std::string text = "mso 1;\nalphabet";
  std::string_view separator = " ";
  for (const word::LetterId letter : specification.alphabet) {
    text.append(std::exchange(separator, ", ")).append(spell_letter(store.letters()[letter]));
  }
  return text + ";\n";
}

}  // namespace

std::string to_string(const Formulas& store, FormulaId formula, Structure structure,
                      Budget& budget) {
  return Printer(store, structure, budget).print(formula);
}

std::string to_string(const Formulas& store, const Specification& specification, Budget& budget) {
  Printer printer(store, specification.structure, budget);
  std::string text = header_of(store, specification);
  for (const VariableId variable : specification.variables) {
    text += fmt::format("var{} {};\n", order_of(store.sort(variable)), printer.name(variable));
  }
  if (specification.assumption != Formulas::truth()) {
    text += "assert " + printer.print(specification.assumption) + ";\n";
  }
  return text + printer.print(specification.formula) + ";\n";
}

}  // namespace hedge::logic
