#include "tree/timbuk.h"

#include <fmt/core.h>

#include <map>

#include "base/unicode.h"
#include "base/wording.h"
#include "ha/reader.h"

namespace hedge::ha {
namespace {

std::string element_name(std::string_view symbol) {
  std::string name;
  for (std::size_t offset = 0; offset < symbol.size();) {
    const auto first_byte = static_cast<unsigned char>(symbol[offset]);
    const char32_t character = decode_utf8(symbol, offset);
    if (character != ':' &&
        (name.empty() ? is_name_start_character(character) : is_name_character(character))) {
      append_utf8(name, character);
    } else {
      name += fmt::format("_x{:04X}_",
                          character == kMalformedUtf8 ? first_byte : std::uint32_t{character});
    }
  }
  return name;
}

IdVector<tree::LabelId, schema::NameClass> element_names(const tree::LabelNames& symbols,
                                                         const SourceName& file,
                                                         Diagnostics& diagnostics) {
  IdVector<tree::LabelId, schema::NameClass> names;
  std::map<std::string, std::string_view> symbol_of_name;
  for (const std::string& symbol : symbols) {
    const auto [entry, is_new] = symbol_of_name.emplace(element_name(symbol), symbol);
    if (!is_new) {
      diagnostics.error({file}, "symbol-clash",
                        fmt::format("the symbols {} and {} are both the element {}; rename one",
                                    quote(entry->second), quote(symbol), quote(entry->first)));
    }
    names.add(schema::NameClass::of({"", entry->first}));
  }
  return names;
}

}  // namespace

schema::Schema read_timbuk(std::string_view text, const SourceName& file, Diagnostics& diagnostics,
                           Budget& budget) {
  tree::LabelNames symbols;
  tree::TimbukSource source;
  const tree::RankedAutomaton automaton = tree::read_timbuk(text, file, symbols, budget, &source);
  const IdVector<tree::LabelId, schema::NameClass> names =
      element_names(symbols, file, diagnostics);

  // The rules for one label and one target make one element type.
  schema::Schema schema(budget.limits());
  schema.source = file;
  Interner<schema::ElementId, std::pair<tree::LabelId, tree::StateId>> types;
  IdVector<tree::StateId, std::vector<word::ExprId>> types_of_state(automaton.state_count());
  for (const tree::RuleId id : automaton.rules()) {
    const tree::Rule rule = automaton.rule(id);
    const auto [type, is_new] = types.insert({rule.label, rule.target});
    if (!is_new) continue;
    const SourcePosition& position = source.rule_positions[id];
    const schema::ContentId content =
        schema.contents.add({.name = source.state_names[rule.target], .position = position});
    schema.elements.add({.names = names[rule.label], .content = content, .position = position});
    types_of_state[rule.target].push_back(schema.letter(type));
    if (automaton.is_final(rule.target)) schema.roots.push_back(type);
  }

  IdVector<tree::StateId, word::ExprId> child_in_state;
  for (const auto& options : types_of_state) child_in_state.add(schema.expressions.choice(options));
  IdVector<schema::ElementId, std::vector<word::ExprId>> sequences(types.size());
  for (const tree::RuleId id : automaton.rules()) {
    const tree::Rule rule = automaton.rule(id);
    std::vector<word::ExprId> children;
    for (const tree::StateId child : rule.children) children.push_back(child_in_state[child]);
    sequences[types.find({rule.label, rule.target})].push_back(
        schema.expressions.sequence(children));
  }
  for (const schema::ElementId type : types.ids()) {
    schema.contents[schema.elements[type].content].model =
        schema.expressions.choice(sequences[type]);
  }
  return schema;
}

bool looks_like_timbuk(std::string_view text) {
  return Lexer(text, {}).accept_keyword("Ops") &&
         text.find("Transitions") != std::string_view::npos;
}

}  // namespace hedge::ha
