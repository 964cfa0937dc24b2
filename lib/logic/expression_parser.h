// The formulas and terms of MONA's language, which share one grammar and are told apart by type.
#pragma once

#include <optional>

#include "logic/program.h"
#include "logic/tokens.h"

namespace hedge::logic {

// The names in force. An inner declaration hides an outer one until its block ends.
class Scope {
 public:
  explicit Scope(Program& program) : program_(program) {}

  // Reads the name of a symbol, which the open block does not have yet. It is not in force until
  // it is entered.
  SymbolId declare(Tokens& tokens, Role role, Sort sort);
  void enter(SymbolId symbol);
  // Invalid if there is none.
  [[nodiscard]] SymbolId find(std::string_view name) const;
  // Reads the name of a symbol.
  SymbolId use(Tokens& tokens) const;

  void open_block() { blocks_.push_back(declared_.size()); }
  void close_block();

 private:
  using NameId = Id<struct ScopedNameTag>;
  struct Meanings {
    std::vector<SymbolId> entered;
    std::vector<std::size_t> blocks;  // The depths of those that declare the name.
  };

  Program& program_;
  Interner<NameId, std::string> names_;
  IdVector<NameId, Meanings> meanings_;
  std::vector<NameId> declared_;
  std::vector<std::size_t> blocks_;
};

// The sort of a keyword such as `ex1` or `var2`, which is `stem` and a digit.
[[nodiscard]] std::optional<Sort> sort_after(std::string_view stem, std::string_view keyword);

class ExpressionParser {
 public:
  ExpressionParser(Tokens& tokens, Program& program, Scope& scope, const word::LetterNames& letters,
                   Budget& budget)
      : tokens_(tokens), program_(program), scope_(scope), letters_(letters), budget_(budget) {}

  ExpressionId formula();
  ExpressionId constant();
  // A name and perhaps `where` and its restriction.
  SymbolId variable(Sort sort);
  // Fails unless the structure is one in which restrictions make sense.
  void require_restrictions() const;

 private:
  // From the loosest to the tightest.
  enum class Level : std::uint8_t;
  struct Infix;
  // An expression and the offset where it starts.
  struct Parsed {
    ExpressionId id;
    std::size_t start;
  };

  [[nodiscard]] static const Infix* find_infix(std::string_view token);
  [[nodiscard]] const Expression& at(Parsed parsed) const {
    return program_.expressions[parsed.id];
  }
  ExpressionId add(Operator op, Sort sort, std::vector<ExpressionId> operands = {},
                   std::vector<SymbolId> symbols = {});
  ExpressionId add_numbered(Operator op, Sort sort, std::int64_t number,
                            std::vector<ExpressionId> operands = {});
  [[nodiscard]] ExpressionId checked(Parsed parsed, Sort sort) const;
  [[nodiscard]] Sort term_sort(Parsed parsed) const;
  [[nodiscard]] std::int64_t value_of(Parsed parsed) const;
  void require(bool is_available, std::string_view token, std::size_t start) const;

  Parsed parse(Level least);
  ExpressionId operand(Sort sort, Level least);
  ExpressionId binary(Parsed left, const Infix& infix);
  ExpressionId arithmetic(Parsed left, const Infix& infix);
  ExpressionId tree_step(Parsed left);
  ExpressionId primary();
  ExpressionId keyword_term();
  ExpressionId bracketed(Sort sort);
  ExpressionId number();
  ExpressionId quantifier(Operator op, Sort sort);
  ExpressionId let(Sort sort);
  ExpressionId set();
  ExpressionId binary_digits();
  ExpressionId letter(std::string_view name, std::size_t start);
  ExpressionId named();
  ExpressionId call(SymbolId callee, std::size_t start);

  Tokens& tokens_;
  Program& program_;
  Scope& scope_;
  const word::LetterNames& letters_;
  Budget& budget_;
};

}  // namespace hedge::logic
