// The header and declarations of a file of formulas.
#include <algorithm>
#include <array>

#include "base/files.h"
#include "base/wording.h"
#include "logic/expression_parser.h"
#include "logic/syntax.h"

namespace hedge::logic {
namespace {

// M2L is the weak logic with its variables confined to a set `$` that has no gaps.
constexpr std::string_view kM2lPrelude =
    "var2 $; allpos $; defaultwhere1(x) = x in $; defaultwhere2(X) = X sub $;";

struct Header {
  std::string_view keyword;
  Structure structure;
  std::string_view prelude;
};

constexpr std::array<Header, 7> kHeaders{{{"ws1s", Structure::kWs1s, ""},
                                          {"ws2s", Structure::kWs2s, ""},
                                          {"m2l-str", Structure::kWs1s, kM2lPrelude},
                                          {"m2l-tree", Structure::kWs2s, kM2lPrelude},
                                          {"s1s", Structure::kS1s, ""},
                                          {"s2s", Structure::kS2s, ""},
                                          {"mso", Structure::kWords, ""}}};

const Header& read_header(Tokens& tokens) {
  for (const Header& header : kHeaders) {
    if (!tokens.accept(header.keyword)) continue;
    if (header.structure == Structure::kWords && !tokens.accept("1")) {
      tokens.fail_expecting("1, the version of the .mso format that this program reads");
    }
    tokens.expect(";");
    return header;
  }
  return kHeaders.front();
}

// What the files of one program share.
struct Reading {
  Program& program;
  Scope scope;
  word::LetterNames& letters;
  Budget& budget;
  std::vector<std::string> open_files;
  bool has_predicates = false;
};

class DeclarationParser {
 public:
  DeclarationParser(Tokens& tokens, Reading& reading)
      : tokens_(tokens),
        reading_(reading),
        program_(reading.program),
        scope_(reading.scope),
        expressions_(tokens, program_, scope_, reading.letters, reading.budget) {}

  void alphabet() {
    tokens_.expect("alphabet");
    if (tokens_.accept(";")) return;
    do {
      if (!tokens_.at_word() && tokens_.next() != "\"") tokens_.fail_expecting("a letter");
      program_.alphabet.insert(reading_.letters.intern(
          tokens_.at_word() ? std::string(tokens_.advance()) : tokens_.string()));
    } while (tokens_.accept(","));
    tokens_.expect(";");
  }

  void declarations() {
    while (!tokens_.at_end()) {
      declaration();
      tokens_.expect(";");
    }
  }

 private:
  void declaration() {
    const std::string_view token = tokens_.next();
    if (const auto sort = sort_after("var", token)) return variables(*sort);
    if (token == "pred") return predicate(Role::kPredicate);
    if (token == "macro") return predicate(Role::kMacro);
    if (token == "defaultwhere1") return default_for(Sort::kPosition, program_.default_position);
    if (token == "defaultwhere2") return default_for(Sort::kSet, program_.default_set);
    if (token == "lastpos") return extent(Sort::kPosition);
    if (token == "allpos") return extent(Sort::kSet);
    if (tokens_.accept("const")) return constant();
    if (tokens_.accept("include")) return include();
    std::vector<ExpressionId>& list =
        tokens_.accept("assert") ? program_.assertions : program_.formulas;
    list.push_back(expressions_.formula());
  }

  void variables(Sort sort) {
    if (sort == Sort::kBoolean && is_finite(program_.structure)) {
      tokens_.fail("a formula about finite words cannot have a free Boolean variable");
    }
    tokens_.advance();
    do {
      program_.variables.push_back(expressions_.variable(sort));
    } while (tokens_.accept(","));
  }

  void constant() {
    const SymbolId symbol = scope_.declare(tokens_, Role::kConstant, Sort::kPosition);
    tokens_.expect("=");
    program_.symbols[symbol].definition = expressions_.constant();
    scope_.enter(symbol);
  }

  void predicate(Role role) {
    tokens_.advance();
    reading_.has_predicates = true;
    const SymbolId symbol = scope_.declare(tokens_, role, Sort::kBoolean);
    scope_.open_block();
    std::vector<SymbolId> parameters;
    if (tokens_.accept("(") && !tokens_.accept(")")) {
      std::optional<Sort> sort;
      do {
        tokens_.refuse_unsupported();
        if (sort_after("var", tokens_.next())) sort = sort_after("var", tokens_.advance());
        if (!sort) tokens_.fail_expecting("var0, var1 or var2");
        parameters.push_back(expressions_.variable(*sort));
      } while (tokens_.accept(","));
      tokens_.expect(")");
    }
    define(symbol);
    program_.symbols[symbol].parameters = std::move(parameters);
    scope_.enter(symbol);
  }

  // Reads `= formula`, and ends the block of its parameters.
  void define(SymbolId symbol) {
    tokens_.expect("=");
    const ExpressionId body = expressions_.formula();
    program_.symbols[symbol].definition = body;
    scope_.close_block();
  }

  void default_for(Sort sort, SymbolId& parameter) {
    expressions_.require_restrictions();
    if (parameter.valid()) tokens_.fail(quote(tokens_.next()) + " is already in force");
    if (reading_.has_predicates) {
      tokens_.fail(quote(tokens_.next()) + " must come before all predicates and macros");
    }
    tokens_.advance();
    tokens_.expect("(");
    scope_.open_block();
    parameter = scope_.declare(tokens_, Role::kVariable, sort);
    scope_.enter(parameter);
    tokens_.expect(")");
    define(parameter);
  }

  void extent(Sort sort) {
    const bool is_available = program_.structure == Structure::kWs1s ||
                              (program_.structure == Structure::kWs2s && sort == Sort::kSet);
    if (!is_available) tokens_.fail(quote(tokens_.next()) + " has no meaning in this logic");
    if (program_.extent.valid()) tokens_.fail("allpos or lastpos is already in force");
    tokens_.advance();
    const std::size_t start = tokens_.offset();
    program_.extent = scope_.use(tokens_);
    const Symbol& symbol = program_.symbols[program_.extent];
    if (symbol.role != Role::kVariable || symbol.sort != sort) {
      tokens_.fail_at(start, sort == Sort::kSet ? "expected a var2" : "expected a var1");
    }
  }

  void include() {
    const SourcePosition position = tokens_.position();
    const NestingGuard guard(reading_.budget, position);
    std::string path = tokens_.string();
    std::vector<std::string>& open = reading_.open_files;
    if (!path.starts_with('/')) path.insert(0, open.back().substr(0, open.back().rfind('/') + 1));
    if (std::find(open.begin(), open.end(), path) != open.end()) {
      throw SyntaxError(position, "syntax", quote(path) + " includes itself");
    }
    const std::string text = read_file(path);
    reading_.budget.require(Limit::kSchemaSize, text.size() >> 20U, position);
    Tokens included(text, SourceName(open.emplace_back(path)));
    DeclarationParser(included, reading_).declarations();
    open.pop_back();
  }

  Tokens& tokens_;
  Reading& reading_;
  Program& program_;
  Scope& scope_;
  ExpressionParser expressions_;
};

}  // namespace

Program parse_program(std::string_view text, const SourceName& file, word::LetterNames& letters,
                      Budget& budget) {
  Tokens tokens(text, file);
  const Header& header = read_header(tokens);
  Program program;
  program.structure = header.structure;
  Reading reading{program, Scope(program), letters, budget, {file.text()}};
  Tokens prelude(header.prelude, file);
  DeclarationParser(prelude, reading).declarations();
  DeclarationParser parser(tokens, reading);
  if (header.structure == Structure::kWords) parser.alphabet();
  if (tokens.at_end()) tokens.fail_expecting("a formula or a declaration");
  parser.declarations();
  return program;
}

Specification read_specification(std::string_view text, const SourceName& file, Formulas& store,
                                 Budget& budget) {
  return expand(parse_program(text, file, store.letters(), budget), store, budget);
}

Structure structure_of(std::string_view text) {
  Tokens tokens(text, {});
  return read_header(tokens).structure;
}

}  // namespace hedge::logic
