// A file of formulas as it is written, with its names resolved and its types checked. The parser
// makes one, and `expand` turns it into a formula without terms, predicates or restrictions.
#pragma once

#include <string>
#include <vector>

#include "base/diagnostic.h"
#include "logic/formula.h"

namespace hedge::logic {

using ExpressionId = Id<struct ExpressionTag>;
using SymbolId = Id<struct SymbolTag>;

enum class Operator : std::uint8_t {
  kVariable,  // symbols[0]

  // Formulas.
  kNot,
  kAnd,  // Of any number of operands, so `true` too.
  kOr,
  kImplies,
  kIff,
  kExists,  // Binds `symbols`.
  kForall,
  kLet,   // Binds `symbols` to the first operands, in the last one.
  kCall,  // Of the predicate or macro symbols[0].
  kRestrict,
  kLetter,  // Its id is `number`.
  kIn,
  kSubset,
  kEqual,
  kLess,
  kAtMost,

  // Positions.
  kNumber,
  kFirst,  // The root, or the first position of a word.
  kLast,
  kCycle,  // operands[0] + `number`, modulo operands[1].
  kMin,
  kMax,

  // Positions, or member by member sets.
  kShift,  // By `number`, which may be negative.
  kLeft,
  kRight,
  kParent,

  // Sets. A position among their operands stands for its singleton.
  kUnion,
  kIntersection,
  kDifference,
  kRange,
};

struct Expression {
  Operator op = Operator::kAnd;
  Sort sort = Sort::kBoolean;  // Never kFiniteSet.
  std::vector<ExpressionId> operands;
  std::vector<SymbolId> symbols;
  std::int64_t number = 0;
  SourcePosition position;
};

enum class Role : std::uint8_t { kVariable, kConstant, kPredicate, kMacro };

struct Symbol {
  std::string name;
  Role role = Role::kVariable;
  Sort sort = Sort::kBoolean;
  // A variable's restriction, if it has one; a constant's value; the body of a predicate or macro.
  ExpressionId definition;
  std::vector<SymbolId> parameters;
};

struct Program {
  Structure structure = Structure::kWs1s;
  IdVector<ExpressionId, Expression> expressions;
  IdVector<SymbolId, Symbol> symbols;
  word::Alphabet alphabet;
  std::vector<SymbolId> variables;
  std::vector<ExpressionId> formulas;
  std::vector<ExpressionId> assertions;
  // The parameters of `defaultwhere1` and `defaultwhere2`, whose restrictions are the defaults.
  SymbolId default_position;
  SymbolId default_set;
  SymbolId extent;  // The variable of `allpos` or `lastpos`.
};

[[nodiscard]] Program parse_program(std::string_view text, const SourceName& file,
                                    word::LetterNames& letters, Budget& budget);

[[nodiscard]] Specification expand(const Program& program, Formulas& store, Budget& budget);

}  // namespace hedge::logic
