// Turns a legal, simplified grammar into the compiled form. Each pattern is translated once, as a
// content model, as a set of strings or as a part of a list, and its users share the result.
#include <set>
#include <unordered_map>

#include "datatype/build.h"
#include "relaxng/grammar.h"
#include "schema/editing.h"

namespace hedge::relaxng {
namespace {

using datatype::DatatypeRef;
using datatype::TokenPattern;
using word::ExprId;

constexpr Kinds kStrings{Kind::kValue, Kind::kData, Kind::kList};

// The declarations of the namespaces that names use, each prefix once.
std::vector<schema::PrefixBinding> prefixes_in_use(const Grammar& grammar) {
  std::set<std::string_view> namespaces;
  for (const schema::NameClass& names : grammar.name_classes) {
    namespaces.insert(names.listed_namespaces().begin(), names.listed_namespaces().end());
    for (const ExpandedName& name : names.listed_names()) namespaces.insert(name.uri);
  }
  std::set<std::string_view> taken;
  std::vector<schema::PrefixBinding> kept;
  for (const schema::PrefixBinding& binding : grammar.prefixes) {
    if (!binding.uri.empty() && namespaces.contains(binding.uri) &&
        taken.insert(binding.prefix).second) {
      kept.push_back(binding);
    }
  }
  return kept;
}

class Compiler {
 public:
  Compiler(const Grammar& grammar, Budget& budget)
      : grammar_(grammar),
        budget_(budget),
        occurrences_(grammar, budget),
        schema_(budget.limits()),
        models_(grammar.patterns.size()),
        strings_(grammar.patterns.size()) {}

  schema::Schema run() {
    std::vector<PatternId> elements;
    for (const PatternId id : grammar_.order) {
      if (at(id).kind == Kind::kElement) elements.push_back(id);
    }
    std::sort(elements.begin(), elements.end());
    for (const PatternId id : elements) {
      models_[id] = schema_.letter(
          schema_.elements.add({.names = grammar_.names_of(id), .position = at(id).position}));
    }
    for (const PatternId id : elements) {
      schema_.elements[type_of(id)].content = add_content(at(id));
    }
    for (const PatternId root : occurrences_.of(Kind::kElement, grammar_.start)) {
      schema_.roots.push_back(type_of(root));
    }
    schema_.prefixes = prefixes_in_use(grammar_);
    return std::move(schema_);
  }

 private:
  struct TokenList {
    TokenPattern pattern;
    std::unordered_map<PatternId, TokenPattern::NodeId> nodes;
  };

  struct Alternatives {
    DatatypeRef strings;  // The union of those that are data, values or lists; null if none is.
    std::vector<PatternId> others;
  };

  [[nodiscard]] const Pattern& at(PatternId id) const { return grammar_.patterns[id]; }
  [[nodiscard]] schema::ElementId type_of(PatternId element) const {
    return schema::element_of(schema_.expressions.letter_of(models_[element]));
  }

  schema::ContentId add_content(const Pattern& element) {
    schema::Content content{.model = model(element.operands.front()), .position = element.position};
    if (element.definition.valid()) content.name = grammar_.definitions[element.definition].name;
    schema::separate_attributes(schema_, content);
    return schema_.contents.add(std::move(content));
  }

  ExprId model(PatternId id) {
    if (!models_[id].valid()) {
      const NestingGuard guard(budget_, at(id).position);
      models_[id] = build_model(id);
    }
    return models_[id];
  }

  std::vector<ExprId> models(const std::vector<PatternId>& ids) {
    std::vector<ExprId> result;
    result.reserve(ids.size());
    for (const PatternId id : ids) result.push_back(model(id));
    return result;
  }

  ExprId build_model(PatternId id) {
    const Pattern& pattern = at(id);
    word::Expressions& store = schema_.expressions;
    switch (pattern.kind) {
      case Kind::kEmpty: return word::kEmptyWord;
      case Kind::kText: return any_text();
      case Kind::kValue:
      case Kind::kData:
      case Kind::kList: return text_letter(strings(id), pattern);
      case Kind::kAttribute:
        return schema_.letter(schema_.attributes.add({.names = grammar_.names_of(id),
                                                      .type = strings(pattern.operands.front()),
                                                      .position = pattern.position}));
      case Kind::kOneOrMore: {
        // An attribute with one name cannot repeat, and is cheaper without the repetition.
        const PatternId body = pattern.operands.front();
        const bool once =
            at(body).kind == Kind::kAttribute && grammar_.names_of(body).single() != nullptr;
        return once ? model(body) : store.plus(model(body));
      }
      case Kind::kChoice: {
        const Alternatives alternatives = split(id);
        std::vector<ExprId> options = models(alternatives.others);
        if (alternatives.strings) options.push_back(text_letter(alternatives.strings, pattern));
        return store.choice(options);
      }
      case Kind::kGroup: return store.sequence(models(pattern.operands));
      case Kind::kInterleave: return store.interleave(models(pattern.operands));
      default: return word::kNothing;
    }
  }

  ExprId text_letter(DatatypeRef type, const Pattern& pattern) {
    return schema_.letter(schema_.texts.add({std::move(type), pattern.position}));
  }

  // One rule serves every `text`, so that models which differ in nothing else are equal.
  ExprId any_text() {
    if (!any_text_.valid()) {
      any_text_ = schema_.expressions.star(text_letter(datatype::any_string(), {}));
    }
    return any_text_;
  }

  Alternatives split(PatternId choice) {
    Alternatives alternatives;
    std::vector<DatatypeRef> types;
    for (const PatternId option : occurrences_.alternatives(choice)) {
      if (kStrings.has(at(option).kind)) {
        types.push_back(strings(option));
      } else {
        alternatives.others.push_back(option);
      }
    }
    if (!types.empty())
      alternatives.strings = types.size() == 1 ? types[0] : datatype::any_of(types);
    return alternatives;
  }

  // The strings that a pattern without elements and attributes matches as an attribute's value.
  DatatypeRef strings(PatternId id) {
    if (strings_[id] == nullptr) {
      const NestingGuard guard(budget_, at(id).position);
      strings_[id] = build_strings(id);
    }
    return strings_[id];
  }

  DatatypeRef build_strings(PatternId id) {
    const Pattern& pattern = at(id);
    // Section 7.2 lets only `empty` and `text` stand beside `text`.
    if (pattern.occurring.has(Kind::kText)) return datatype::any_string();
    if (pattern.kind == Kind::kEmpty) return datatype::blank_strings();
    if (pattern.kind == Kind::kList) {
      TokenList list;
      list.pattern.root = tokens(pattern.operands.front(), list);
      return datatype::token_list(list.pattern);
    }
    if (pattern.kind == Kind::kChoice) {
      std::vector<DatatypeRef> types;
      for (const PatternId option : occurrences_.alternatives(id)) types.push_back(strings(option));
      return datatype::any_of(types);
    }
    if (pattern.operands.empty()) return pattern.type;
    return datatype::except(pattern.type, strings(pattern.operands.front()));
  }

  TokenPattern::NodeId tokens(PatternId id, TokenList& list) {
    if (const auto known = list.nodes.find(id); known != list.nodes.end()) return known->second;
    const NestingGuard guard(budget_, at(id).position);
    const TokenPattern::NodeId node = build_tokens(id, list);
    list.nodes.emplace(id, node);
    return node;
  }

  TokenPattern::NodeId build_tokens(PatternId id, TokenList& list) {
    const Pattern& pattern = at(id);
    if (kStrings.has(pattern.kind)) return list.pattern.token(strings(id));
    const Alternatives operands =
        pattern.kind == Kind::kChoice ? split(id) : Alternatives{nullptr, pattern.operands};
    std::vector<TokenPattern::NodeId> parts;
    if (operands.strings) parts.push_back(list.pattern.token(operands.strings));
    for (const PatternId operand : operands.others) parts.push_back(tokens(operand, list));
    if (pattern.kind == Kind::kOneOrMore) return list.pattern.one_or_more(parts.front());
    if (parts.size() == 1) return parts.front();
    return pattern.kind == Kind::kChoice ? list.pattern.choice(std::move(parts))
                                         : list.pattern.sequence(std::move(parts));
  }

  const Grammar& grammar_;
  Budget& budget_;
  Occurrences occurrences_;
  schema::Schema schema_;
  IdVector<PatternId, ExprId> models_;
  IdVector<PatternId, DatatypeRef> strings_;
  ExprId any_text_;
};

}  // namespace

schema::Schema compile(const Grammar& grammar, Budget& budget) {
  return Compiler(grammar, budget).run();
}

}  // namespace hedge::relaxng
