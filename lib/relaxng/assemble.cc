// Joins the syntax trees of a schema's files into one graph of patterns.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <unordered_map>

#include "base/wording.h"
#include "relaxng/files.h"
#include "relaxng/grammar.h"
#include "relaxng/leaves.h"

namespace hedge::relaxng {
namespace {

std::string describe_definition(std::string_view name) {
  return quote(name.empty() ? "start" : name);
}

// What one grammar says about one name.
struct Entry {
  DefinitionId id;
  const Node* uncombined = nullptr;  // The one part that may lack a `combine`.
  const Node* combined = nullptr;    // The first part that has one.
  std::vector<const Node*> early_references;

  [[nodiscard]] bool is_defined() const { return uncombined != nullptr || combined != nullptr; }
};

struct Override {
  const Node* definition;
  bool has_replaced = false;
};
using Overrides = std::map<std::string_view, Override>;

// One `grammar`, with all that it includes.
struct Scope {
  Scope* parent = nullptr;
  std::unordered_map<std::string_view, Entry> entries;
  std::vector<Overrides> overrides;  // Of the includes that are being read, outermost first.
  std::map<const Node*, PatternId> external_patterns;
};

class Assembler {
 public:
  Assembler(const xml::Resolver& resolver, Budget& budget, Diagnostics& diagnostics)
      : files_(resolver, budget, diagnostics), budget_(budget), diagnostics_(diagnostics) {}

  Grammar run(const xml::Source& source, Syntax syntax) {
    grammar_.start = add(Kind::kNotAllowed, {});
    files_.visit_main(source, syntax, [&](const Node& root) { grammar_.start = pattern(root); });
    grammar_.prefixes = files_.prefixes();
    if (!files_.are_incomplete()) {
      for (Diagnostic& error : missing_definitions_) diagnostics_.report(std::move(error));
    }
    return std::move(grammar_);
  }

 private:
  PatternId add(Kind kind, const SourcePosition& position, std::vector<PatternId> operands = {}) {
    return grammar_.patterns.add({kind, position, std::move(operands)});
  }

  // `within` is the definition that `node` belongs to, unless an element or attribute lies between.
  PatternId pattern(const Node& node, DefinitionId within = {}) {
    const NestingGuard guard(budget_, node.position);
    budget_.tick();
    const SourcePosition& at = node.position;
    const auto all = [&](Kind kind) { return join(kind, at, node.children, within); };
    const auto repeated = [&] { return add(Kind::kOneOrMore, at, {all(Kind::kGroup)}); };
    switch (node.tag) {
      case Tag::kElement:
      case Tag::kAttribute: return named_pattern(node, within);
      case Tag::kGroup: return all(Kind::kGroup);
      case Tag::kInterleave: return all(Kind::kInterleave);
      case Tag::kChoice: return all(Kind::kChoice);
      case Tag::kOptional:
        return add(Kind::kChoice, at, {all(Kind::kGroup), add(Kind::kEmpty, at)});
      case Tag::kZeroOrMore: return add(Kind::kChoice, at, {repeated(), add(Kind::kEmpty, at)});
      case Tag::kOneOrMore: return repeated();
      case Tag::kList: return add(Kind::kList, at, {all(Kind::kGroup)});
      case Tag::kMixed:
        return add(Kind::kInterleave, at, {all(Kind::kGroup), add(Kind::kText, at)});
      case Tag::kRef: return reference(node, scope_);
      case Tag::kParentRef: return reference(node, scope_ == nullptr ? nullptr : scope_->parent);
      case Tag::kEmpty: return add(Kind::kEmpty, at);
      case Tag::kText: return add(Kind::kText, at);
      case Tag::kValue:
      case Tag::kData: return data_or_value(node, within);
      case Tag::kExternalRef: return external_pattern(node, within);
      case Tag::kGrammar: return grammar_pattern(node);
      default: return add(Kind::kNotAllowed, at);
    }
  }

  PatternId join(Kind kind, const SourcePosition& position, std::span<const Node> nodes,
                 DefinitionId within) {
    if (nodes.size() == 1) return pattern(nodes.front(), within);
    std::vector<PatternId> operands;
    operands.reserve(nodes.size());
    for (const Node& node : nodes) operands.push_back(pattern(node, within));
    return add(kind, position, std::move(operands));
  }

  PatternId named_pattern(const Node& node, DefinitionId within) {
    const PatternId id = grammar_.patterns.add(
        {.kind = node.tag == Tag::kElement ? Kind::kElement : Kind::kAttribute,
         .position = node.position,
         .names = grammar_.name_classes.intern(name_class_of(node, diagnostics_)),
         .definition = within});
    const std::span<const Node> body = std::span(node.children).subspan(1);
    const PatternId content = body.empty() ? add(Kind::kText, node.position)
                                           : join(Kind::kGroup, node.position, body, {});
    grammar_.patterns[id].operands = {content};
    return id;
  }

  PatternId data_or_value(const Node& node, DefinitionId within) {
    Pattern typed = typed_pattern(
        node, within.valid() ? std::string_view(grammar_.definitions[within].name) : "",
        diagnostics_);
    if (!node.children.empty() && node.children.back().tag != Tag::kParam) {
      typed.operands = {pattern(node.children.back())};
    }
    return grammar_.patterns.add(std::move(typed));
  }

  PatternId external_pattern(const Node& node, DefinitionId within) {
    PatternId result = add(Kind::kNotAllowed, node.position);
    files_.visit_linked(node, [&](const Node& root) {
      PatternId& shared =
          (scope_ == nullptr ? external_patterns_ : scope_->external_patterns)[&root];
      if (!shared.valid()) shared = pattern(root, within);
      result = shared;
    });
    return result;
  }

  PatternId reference(const Node& node, Scope* scope) {
    if (scope == nullptr) {
      diagnostics_.error(
          node.position, "undefined-reference",
          fmt::format("the reference to {} is not inside a {}", quote(node.name),
                      node.tag == Tag::kRef ? "grammar" : "grammar that is nested in another"));
      return add(Kind::kNotAllowed, node.position);
    }
    Entry& entry = entry_for(node.name, *scope);
    if (!entry.is_defined()) entry.early_references.push_back(&node);
    return grammar_.definitions[entry.id].pattern;
  }

  // A definition's pattern is the choice or interleave of its parts, of which it has none yet.
  Entry& entry_for(std::string_view name, Scope& scope) {
    Entry& entry = scope.entries[name];
    if (!entry.id.valid()) {
      const PatternId whole = add(Kind::kChoice, {});
      entry.id = grammar_.definitions.add({std::string(name), whole});
      grammar_.patterns[whole].definition = entry.id;
    }
    return entry;
  }

  PatternId grammar_pattern(const Node& node) {
    Scope scope{.parent = scope_};
    scope_ = &scope;
    add_components(node);
    scope_ = scope.parent;
    const Entry& start = entry_for("", scope);
    if (!start.is_defined()) {
      note_missing(node.position, "missing-start", "this grammar has no \"start\"");
    }
    note_undefined_references(scope);
    return grammar_.definitions[start.id].pattern;
  }

  void note_undefined_references(const Scope& scope) {
    constexpr std::size_t kMostSuggestions = 100;  // Each one looks at every name.
    std::vector<std::string> defined;
    for (const auto& [name, entry] : scope.entries) {
      if (entry.is_defined()) continue;
      if (defined.empty()) defined = defined_names(scope);
      const bool suggests = missing_definitions_.size() < kMostSuggestions;
      const std::string message = fmt::format("there is no definition of {}{}", quote(name),
                                              suggests ? did_you_mean(name, defined) : "");
      for (const Node* use : entry.early_references) {
        note_missing(use->position, "undefined-reference", message);
      }
    }
  }

  static std::vector<std::string> defined_names(const Scope& scope) {
    std::vector<std::string> names;
    for (const auto& [name, entry] : scope.entries) {
      if (entry.is_defined() && !name.empty()) names.emplace_back(name);
    }
    std::sort(names.begin(), names.end());
    return names;
  }

  void add_components(const Node& container) {
    const NestingGuard guard(budget_, container.position);
    for (const Node& component : container.children) {
      if (component.tag == Tag::kDiv) add_components(component);
      if (component.tag == Tag::kInclude) include(component);
      if (component.tag == Tag::kDefine && !is_overridden(component)) define(component);
    }
  }

  // The innermost include that overrides a definition removes it before the others see it.
  bool is_overridden(const Node& definition) {
    const auto innermost = std::find_if(
        scope_->overrides.rbegin(), scope_->overrides.rend(),
        [&](const Overrides& overrides) { return overrides.contains(definition.name); });
    if (innermost == scope_->overrides.rend()) return false;
    innermost->at(definition.name).has_replaced = true;
    return true;
  }

  static void collect_overrides(const Node& container, Overrides& overrides) {
    for (const Node& component : container.children) {
      if (component.tag == Tag::kDiv) collect_overrides(component, overrides);
      if (component.tag == Tag::kDefine) overrides.emplace(component.name, Override{&component});
    }
  }

  void include(const Node& node) {
    collect_overrides(node, scope_->overrides.emplace_back());
    files_.visit_linked(node, [&](const Node& root) {
      if (root.tag == Tag::kGrammar) {
        add_components(root);
      } else {
        diagnostics_.error(node.position, "include-not-grammar",
                           fmt::format("{} is a pattern, and only a grammar can be included",
                                       quote(node.link->location)));
      }
    });
    for (const auto& [name, replacement] : scope_->overrides.back()) {
      if (replacement.has_replaced) continue;
      note_missing(replacement.definition->position, "nothing-to-override",
                   fmt::format("{} has no {} to override", quote(node.link->location),
                               name.empty() ? "\"start\"" : "definition of " + quote(name)));
    }
    scope_->overrides.pop_back();
    add_components(node);
  }

  void define(const Node& node) {
    Entry& entry = entry_for(node.name, *scope_);
    const Node*& earlier = node.combine == Combine::kNone ? entry.uncombined : entry.combined;
    const bool is_duplicate = earlier != nullptr && node.combine == Combine::kNone;
    if (earlier == nullptr) {
      earlier = &node;
    } else if (is_duplicate) {
      report_conflict(diagnostics_, node.position, "duplicate-definition",
                      describe_definition(node.name) + " is defined twice without a way to combine",
                      "the other definition", earlier->position);
    } else if (earlier->combine != node.combine) {
      report_conflict(diagnostics_, node.position, "conflicting-combine",
                      describe_definition(node.name) + " is combined by both choice and interleave",
                      "the other definition", earlier->position);
    }
    const PatternId part = join(Kind::kGroup, node.position, node.children, entry.id);
    if (is_duplicate) return;
    Pattern& whole = grammar_.patterns[grammar_.definitions[entry.id].pattern];
    if (whole.operands.empty()) whole.position = node.position;
    if (entry.combined == &node && node.combine == Combine::kInterleave) {
      whole.kind = Kind::kInterleave;
    }
    whole.operands.push_back(part);
  }

  void note_missing(const SourcePosition& position, std::string rule, std::string message) {
    missing_definitions_.push_back(
        {Severity::kError, position, std::move(rule), std::move(message)});
  }

  Files files_;
  Budget& budget_;
  Diagnostics& diagnostics_;
  Grammar grammar_;
  Scope* scope_ = nullptr;
  std::map<const Node*, PatternId> external_patterns_;  // Those outside every grammar.
  // Held back, since a syntax error in any file may be their cause.
  std::vector<Diagnostic> missing_definitions_;
};

}  // namespace

Grammar assemble(const xml::Source& source, Syntax syntax, const xml::Resolver& resolver,
                 Budget& budget, Diagnostics& diagnostics) {
  return Assembler(resolver, budget, diagnostics).run(source, syntax);
}

}  // namespace hedge::relaxng
