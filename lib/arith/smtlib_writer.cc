#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "arith/effort.h"
#include "arith/smtlib.h"
#include "arith/smtlib_operators.h"
#include "arith/walk.h"
#include "base/unicode.h"

namespace hedge::arith {
namespace {

constexpr std::string_view kReservedWords =
    "true false let exists forall match as par _ ! rem / to_real to_int is_int";

std::string numeral(const Integer& number) {
  return number < 0 ? fmt::format("(- {})", (-number).to_string()) : number.to_string();
}

std::string_view sort_name(Sort sort) { return sort == Sort::kBoolean ? "Bool" : "Int"; }

// Gives out symbols that are all different.
class Symbols {
 public:
  Symbols() {
    for (const std::string_view word : split_at_space(kReservedWords)) taken_.emplace(word);
  }

  std::string fresh(std::string stem) {
    std::replace_if(
        stem.begin(), stem.end(), [](char one) { return one == '|' || one == '\\'; }, '_');
    std::string name = stem;
    while (is_operator(name) || !taken_.insert(name).second) {
      name = fmt::format("{}_{}", stem, ++suffixes_[stem]);
    }
    return symbol_literal(name);
  }

 private:
  std::unordered_set<std::string> taken_;
  std::unordered_map<std::string, std::size_t> suffixes_;
};

class Writer {
 public:
  Writer(const Formulas& formulas, Budget& budget) : formulas_(formulas), budget_(budget) {}

  std::string write(const Script& script) {
    std::string text = "(set-logic LIA)\n";
    for (const VariableId constant : script.constants) {
      const Sort sort = formulas_[constant].sort;
      text += fmt::format("(declare-fun {} () {})\n", name_of(constant), sort_name(sort));
      if (sort == Sort::kNatural) text += fmt::format("(assert (>= {} 0))\n", name_of(constant));
    }
    emit("(assert ");
    emit_scope(script.assertion, Sign::kPlain);
    emit(")\n(check-sat)\n");
    std::vector<Piece> open;
    do {
      budget_.tick();
      open.insert(open.end(), std::make_move_iterator(pieces_.rbegin()),
                  std::make_move_iterator(pieces_.rend()));
      pieces_.clear();
      const Piece piece = std::move(open.back());
      open.pop_back();
      text += piece.text;
      if (piece.part) spell_out(piece);
    } while (!open.empty() || !pieces_.empty());
    return text;
  }

 private:
  enum class Sign : std::uint8_t { kPlain, kNegated };
  // The body of a quantifier, or the assertion: the names that `let` gives to its shared parts.
  using Scope = std::unordered_map<Part, std::string, Hash>;
  using ScopeId = Id<struct ScopeTag>;

  // Text, or a part that is yet to be spelt out.
  struct Piece {
    std::string text;
    std::optional<Part> part;
    Sign sign = Sign::kPlain;
    ScopeId scope;
  };

  static Sign flipped(Sign sign) { return sign == Sign::kPlain ? Sign::kNegated : Sign::kPlain; }

  const std::string& name_of(VariableId variable) {
    const auto [place, is_new] = names_.try_emplace(variable);
    const std::string& name = formulas_[variable].name;
    if (is_new) place->second = symbols_.fresh(name.empty() ? "v" : name);
    return place->second;
  }

  void emit(std::string text) { pieces_.push_back({std::move(text), {}, {}, {}}); }

  void emit_part(Part part, Sign sign = Sign::kPlain) {
    if (!part.is_variable()) {
      const auto [core, is_negated] = split_negation(formulas_, part.formula);
      part = core;
      if (is_negated) sign = flipped(sign);
    }
    if (const auto shared = scopes_[scope_].find(part); shared != scopes_[scope_].end()) {
      emit_signed(shared->second, sign);
    } else {
      pieces_.push_back({{}, part, sign, scope_});
    }
  }

  void emit_signed(const std::string& name, Sign sign) {
    emit(sign == Sign::kPlain ? name : fmt::format("(not {})", name));
  }

  [[nodiscard]] bool is_compound(Part part) const {
    if (part.is_variable()) return formulas_[part.variable].function != nullptr;
    return !formulas_[part.formula].operands.empty();
  }

  void emit_scope(FormulaId body, Sign sign) {
    const std::vector<Part> parts = Walk(formulas_).reach(body);
    std::unordered_map<Part, std::size_t, Hash> uses;
    for (const Part part : parts) {
      if (!part.is_variable() && formulas_[part.formula].op == Op::kNot) continue;
      for (const Part inner : parts_of(formulas_, part)) {
        ++uses[inner.is_variable() ? inner : split_negation(formulas_, inner.formula).core];
      }
    }
    charge(budget_, parts.size());
    scope_ = scopes_.add({});
    for (const Part part : parts) {
      if (uses[part] < 2 || !is_compound(part)) continue;
      std::string name = symbols_.fresh("shared");
      emit(fmt::format("(let (({} ", name));
      emit_part(part);
      emit("))\n  ");
      scopes_[scope_].emplace(part, std::move(name));
    }
    emit_part(body, sign);
    emit(std::string(scopes_[scope_].size(), ')'));
  }

  void spell_out(const Piece& piece) {
    scope_ = piece.scope;
    if (piece.part->is_variable()) return spell_variable(piece.part->variable);
    const Formula& node = formulas_[piece.part->formula];
    if (node.is_atom()) return spell_atom(node, piece.sign);
    if (node.op == Op::kExists) return spell_quantifier(node, piece.sign);
    const bool is_plain = piece.sign == Sign::kPlain;
    if (node.operands.empty()) return emit(is_plain ? "true" : "false");
    emit(is_plain ? "(and" : "(or");
    const bool is_short =
        node.operands.size() <= 4 &&
        std::all_of(node.operands.begin(), node.operands.end(), [&](FormulaId operand) {
          return formulas_[split_negation(formulas_, operand).core].is_atom();
        });
    for (const FormulaId operand : node.operands) {
      emit(is_short ? " " : "\n  ");
      emit_part(operand, piece.sign);
    }
    emit(")");
  }

  void spell_variable(VariableId variable) {
    const Function* function = formulas_[variable].function;
    if (function == nullptr) {
      const bool is_boolean = formulas_[variable].sort == Sort::kBoolean;
      emit(is_boolean ? fmt::format("(ite {} 1 0)", name_of(variable)) : name_of(variable));
    } else if (function->condition == kTrue) {
      emit("(div ");
      emit_term(function->term);
      emit(fmt::format(" {})", numeral(function->divisor)));
    } else {
      emit("(ite ");
      emit_part(function->condition);
      emit(" ");
      emit_term(function->term);
      emit(" ");
      emit_term(function->otherwise);
      emit(")");
    }
  }

  void emit_term(const Term& term) {
    if (term.is_constant()) return emit(numeral(term.constant()));
    const bool is_sum = term.summands().size() > 1 || term.constant() != 0;
    if (is_sum) emit("(+");
    for (const auto& [variable, coefficient] : term.summands()) {
      if (is_sum) emit(" ");
      if (coefficient != 1) emit(fmt::format("(* {} ", numeral(coefficient)));
      emit_part(variable);
      if (coefficient != 1) emit(")");
    }
    if (term.constant() != 0) emit(" " + numeral(term.constant()));
    if (is_sum) emit(")");
  }

  void spell_atom(const Formula& atom, Sign sign) {
    const VariableId first = atom.form.summands().front().variable;
    if (atom.op == Op::kAtMost && atom.bound == 0 && atom.form == Term(first) &&
        formulas_[first].sort == Sort::kBoolean) {
      return emit_signed(name_of(first), flipped(sign));
    }
    const bool is_plain = sign == Sign::kPlain;
    if (atom.op == Op::kCongruent) {
      emit(is_plain ? "(= (mod " : "(distinct (mod ");
      emit_term(atom.form);
      return emit(fmt::format(" {}) {})", numeral(atom.modulus), numeral(atom.bound)));
    }
    std::vector<Summand> positive(atom.form.summands().begin(), atom.form.summands().end());
    std::erase_if(positive, [](const Summand& summand) { return summand.coefficient < 0; });
    const Term left(std::move(positive));
    const bool is_equation = atom.op == Op::kEqual;
    emit(is_equation ? (is_plain ? "(= " : "(distinct ") : (is_plain ? "(<= " : "(>= "));
    emit_term(left);
    emit(" ");
    emit_term(left - atom.form + atom.bound + (is_equation || is_plain ? 0 : 1));
    emit(")");
  }

  void spell_quantifier(const Formula& quantifier, Sign sign) {
    const bool is_plain = sign == Sign::kPlain;
    std::string declarations;
    std::string guards;
    for (const VariableId variable : quantifier.bound_variables) {
      const Sort sort = formulas_[variable].sort;
      declarations += fmt::format(" ({} {})", name_of(variable), sort_name(sort));
      if (sort != Sort::kNatural) continue;
      guards += fmt::format("({} {} 0) ", is_plain ? ">=" : "<", name_of(variable));
    }
    emit(fmt::format("({} ({}) ", is_plain ? "exists" : "forall", declarations.substr(1)));
    if (!guards.empty()) emit((is_plain ? "(and " : "(or ") + guards);
    emit_scope(quantifier.operands.front(), sign);
    emit(guards.empty() ? ")" : "))");
  }

  const Formulas& formulas_;
  Budget& budget_;
  Symbols symbols_;
  std::unordered_map<VariableId, std::string> names_;
  IdVector<ScopeId, Scope> scopes_;
  ScopeId scope_;
  std::vector<Piece> pieces_;  // That replace the one being spelt out, in order.
};

}  // namespace

std::string to_smtlib(const Formulas& formulas, const Script& script, Budget& budget) {
  return Writer(formulas, budget).write(script);
}

std::string to_smtlib(const Formulas& formulas, std::span<const VariableId> constants,
                      const Model& model) {
  std::string text;
  for (const VariableId constant : constants) {
    const Variable& variable = formulas[constant];
    const std::string truth = model[constant] == 0 ? "false" : "true";
    text += fmt::format("(define-fun {} () {} {})\n", symbol_literal(variable.name),
                        sort_name(variable.sort),
                        variable.sort == Sort::kBoolean ? truth : numeral(model[constant]));
  }
  return text;
}

}  // namespace hedge::arith
