#include "ha/datatypes.h"

#include <fmt/core.h>

#include <array>

#include "base/unicode.h"
#include "base/wording.h"
#include "datatype/build.h"
#include "word/model_syntax.h"

namespace hedge::ha {
namespace {

using datatype::DatatypeRef;
using datatype::TokenPattern;

// In the order of DtdType.
constexpr std::array<std::string_view, 8> kDtdTypes{"dtd:CDATA",   "dtd:ID",      "dtd:IDREF",
                                                    "dtd:IDREFS",  "dtd:ENTITY",  "dtd:ENTITIES",
                                                    "dtd:NMTOKEN", "dtd:NMTOKENS"};

DatatypeRef predefined(std::string_view name) {
  if (name == "any") return datatype::any_string();
  if (name == "empty") return datatype::empty_string();
  if (name == "blank") return datatype::blank_strings();
  if (name == "nothing") return datatype::nothing();
  const auto* const dtd = std::find(kDtdTypes.begin(), kDtdTypes.end(), name);
  if (dtd == kDtdTypes.end()) return datatype::builtin(name);
  return datatype::dtd_type(static_cast<datatype::DtdType>(dtd - kDtdTypes.begin()));
}

// Adds the node for `expr` to `nodes`, which holds those of all earlier expressions.
void add_token_node(TokenPattern& pattern, const word::Expressions& store, word::ExprId expr,
                    const IdVector<word::LetterId, DatatypeRef>& types,
                    IdVector<word::ExprId, TokenPattern::NodeId>& nodes) {
  std::vector<TokenPattern::NodeId> operands;
  for (const word::ExprId operand : store.operands(expr)) operands.push_back(nodes[operand]);
  switch (store.op(expr)) {
    case word::Op::kLetter: nodes.add(pattern.token(types[store.letter_of(expr)])); break;
    case word::Op::kEmptyWord:
    case word::Op::kSequence: nodes.add(pattern.sequence(operands)); break;
    case word::Op::kRepeat: {
      const word::Bounds bounds = store.bounds(expr);
      const auto some = bounds.max == 1 ? operands[0] : pattern.one_or_more(operands[0]);
      nodes.add(bounds.min == 0 ? pattern.choice({some, pattern.empty()}) : some);
      break;
    }
    default: nodes.add(pattern.choice(operands));
  }
}

}  // namespace

std::string read_value(Lexer& lexer) {
  if (lexer.at_string()) return lexer.string();
  std::string value(lexer.take_while([](char byte) {
    return byte == '+' || (byte > 0 && is_name_character(static_cast<char32_t>(byte)));
  }));
  if (value.empty()) lexer.fail_expecting("a value");
  lexer.skip();
  return value;
}

void DatatypeReader::read_definition() {
  const SourcePosition position = lexer_.position();
  const std::string name(lexer_.name("a name for the datatype"));
  lexer_.expect_mark("=");
  if (!defined_.emplace(name, datatype::with_name(combination(), name)).second) {
    diagnostics_.error(position, "duplicate-definition",
                       fmt::format("the datatype {} is already defined", quote(name)));
  }
}

DatatypeRef DatatypeReader::in_angles() {
  lexer_.expect_mark("<");
  DatatypeRef type = combination();
  lexer_.expect_mark(">");
  return type;
}

DatatypeRef DatatypeReader::only(const DatatypeRef& type, const std::string& text,
                                 const SourcePosition& position) {
  if (DatatypeRef value = datatype::single_value(type, text, *names_.scope())) return value;
  diagnostics_.error(position, "invalid-value", type->explain(text, *names_.scope()));
  return type;
}

DatatypeRef DatatypeReader::combination() {
  const NestingGuard guard(budget_, lexer_.position());
  std::vector<DatatypeRef> options{restricted()};
  if (lexer_.peek() == '-') {
    while (lexer_.accept_mark("-")) options[0] = datatype::except(options[0], restricted());
  } else {
    while (lexer_.accept_mark("|")) options.push_back(restricted());
  }
  if (lexer_.peek() == '-' || lexer_.peek() == '|') {
    lexer_.fail(R"("|" and "-" cannot be mixed without parentheses)");
  }
  return options.size() == 1 ? options[0] : datatype::any_of(options);
}

DatatypeRef DatatypeReader::restricted() {
  DatatypeRef type = lexer_.at_string() ? datatype::builtin("token") : primary();
  while (lexer_.peek() == '[') type = with_facets(type);
  if (!lexer_.at_string()) return type;
  const SourcePosition position = lexer_.position();
  return only(type, lexer_.string(), position);
}

DatatypeRef DatatypeReader::primary() {
  if (lexer_.accept_mark("(")) {
    DatatypeRef type = combination();
    lexer_.expect_mark(")");
    return type;
  }
  const SourcePosition position = lexer_.position();
  const std::string_view name = lexer_.name("a datatype");
  if (!lexer_.accept_mark("(")) return named(name, position);
  DatatypeRef type = constructed(name, position);
  lexer_.expect_mark(")");
  return type;
}

DatatypeRef DatatypeReader::constructed(std::string_view constructor,
                                        const SourcePosition& position) {
  if (constructor == "tokens") return tokens();
  if (constructor == "list") {
    DatatypeRef item = combination();
    if (datatype::is_item_type(*item)) return datatype::make_list(item);
    diagnostics_.error(position, "list-item",
                       "the items of a list must be atomic; \"tokens\" takes any type");
    return item;
  }
  if (constructor == "union") {
    std::vector<DatatypeRef> members{combination()};
    while (lexer_.accept_mark(",")) members.push_back(combination());
    return datatype::make_union(std::move(members));
  }
  if (constructor == "dtd:enumeration") {
    std::vector<std::string> values{read_value(lexer_)};
    while (lexer_.accept_mark(",")) values.push_back(read_value(lexer_));
    return datatype::dtd_enumeration(values);
  }
  throw SyntaxError(
      position, "syntax",
      fmt::format("{} takes no parentheses; facets go in square brackets", quote(constructor)));
}

DatatypeRef DatatypeReader::named(std::string_view name, const SourcePosition& position) {
  if (const auto own = defined_.find(name); own != defined_.end()) return own->second;
  if (DatatypeRef type = predefined(name)) return type;
  std::vector<std::string> known = datatype::builtin_names();
  known.insert(known.end(), kDtdTypes.begin(), kDtdTypes.end());
  for (const auto& [own, type] : defined_) known.push_back(own);
  diagnostics_.error(position, "undefined-datatype",
                     fmt::format("no datatype {} is defined before this place{}", quote(name),
                                 did_you_mean(name, known)));
  return datatype::builtin("string");
}

DatatypeRef DatatypeReader::with_facets(const DatatypeRef& base) {
  std::vector<datatype::FacetSource> facets;
  lexer_.expect_mark("[");
  do {
    const SourcePosition position = lexer_.position();
    const std::string_view name = lexer_.word("a facet");
    lexer_.expect_mark("=");
    std::string value = read_value(lexer_);
    if (const std::optional<datatype::FacetKind> kind = datatype::facet_kind(name)) {
      facets.push_back({*kind, std::move(value), false, names_.scope().get(), position});
      continue;
    }
    std::vector<std::string> known;
    for (int kind = 0; kind <= static_cast<int>(datatype::FacetKind::kFractionDigits); ++kind) {
      known.emplace_back(to_string(static_cast<datatype::FacetKind>(kind)));
    }
    diagnostics_.error(
        position, "unknown-facet",
        fmt::format("there is no facet {}{}", quote(name), did_you_mean(name, known)));
  } while (lexer_.accept_mark(","));
  lexer_.expect_mark("]");
  return datatype::restrict(base, facets, diagnostics_);
}

DatatypeRef DatatypeReader::tokens() {
  const std::size_t start = lexer_.offset();
  word::Expressions store(budget_.limits());
  IdVector<word::LetterId, DatatypeRef> types;
  const word::ExprId model = word::ModelParser(lexer_, store, budget_, [&] {
                               return store.letter(types.add(in_angles()));
                             }).model();
  if (store.has_counter(model) || store.has_interleave(model)) {
    lexer_.fail_at(start, "a model of tokens can have neither \"&\" nor counted repetitions");
  }
  TokenPattern pattern;
  IdVector<word::ExprId, TokenPattern::NodeId> nodes;
  for (const word::ExprId expr : store.ids()) add_token_node(pattern, store, expr, types, nodes);
  pattern.root = nodes[model];
  return datatype::token_list(pattern);
}

}  // namespace hedge::ha
