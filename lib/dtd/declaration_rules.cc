#include "dtd/declaration_rules.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <unordered_map>

#include "base/wording.h"
#include "dtd/particles.h"
#include "word/ambiguity.h"

namespace hedge::dtd {
namespace {

using Content = xml::ElementDeclaration::Content;
using Type = xml::AttributeDeclaration::Type;

std::optional<std::string_view> find_repeated(std::vector<std::string_view> names) {
  std::sort(names.begin(), names.end());
  const auto found = std::adjacent_find(names.begin(), names.end());
  return found == names.end() ? std::nullopt : std::optional(*found);
}

class DeclarationChecker {
 public:
  DeclarationChecker(const xml::Dtd& dtd, Diagnostics& diagnostics, Budget& budget)
      : dtd_(dtd), diagnostics_(diagnostics), budget_(budget) {}

  void check() {
    for (const Diagnostic& error : dtd_.validity_errors) diagnostics_.report(error);
    for (const xml::Declaration& notation : dtd_.notations) {
      check_unique(notation, "notation", notations_);
    }
    for (const xml::ElementDeclaration& element : dtd_.elements) {
      check_unique(element, "element", elements_);
      check_model(element);
    }
    for (const xml::AttributeList& list : dtd_.attribute_lists) {
      check_at_most_one(list, Type::kId, "ID");
      check_at_most_one(list, Type::kNotation, "NOTATION");
      for (const xml::AttributeDeclaration& attribute : list.attributes) {
        check_attribute(attribute, list.element);
      }
    }
    for (const xml::EntityDeclaration& entity : dtd_.entities) {
      if (!entity.notation.empty()) check_notation(entity.notation, entity);
    }
  }

 private:
  template <class Declaration>
  using ByName = std::unordered_map<std::string_view, const Declaration*>;

  void report(const xml::Declaration& at, std::string rule, std::string message,
              SourcePosition related = {}) {
    diagnostics_.report({.position = at.position,
                         .rule = std::move(rule),
                         .message = std::move(message),
                         .related = std::move(related)});
  }

  template <class Declaration>
  void check_unique(const Declaration& declaration, std::string_view kind,
                    ByName<Declaration>& seen) {
    const auto [first, is_new] = seen.try_emplace(declaration.name, &declaration);
    if (is_new) return;
    report(declaration, "duplicate-declaration",
           fmt::format("the {} {} is already declared, at {}", kind, quote(declaration.name),
                       to_string(first->second->position)),
           first->second->position);
  }

  void check_model(const xml::ElementDeclaration& element) {
    std::vector<std::string_view> names;
    for (const xml::Particle& particle : element.particles) {
      if (particle.kind == xml::Particle::Kind::kName) names.push_back(particle.name);
    }
    const std::optional<std::string_view> repeated = find_repeated(std::move(names));
    if (!repeated) return;
    if (element.content == Content::kChildren) return check_determinism(element);
    report(element, "duplicate-name",
           fmt::format("{} is named twice in the mixed content of {}", quote(*repeated),
                       quote(element.name)));
  }

  void check_determinism(const xml::ElementDeclaration& element) {
    word::Expressions store(budget_.limits());
    Interner<word::SymbolId, std::string_view> names;
    IdVector<word::LetterId, word::SymbolId> occurrences;
    const word::ExprId model =
        to_expression(element.particles, store, [&](const std::string& name) {
          return occurrences.add(names.intern(std::string_view(name)));
        });
    const auto ambiguity = word::find_ambiguity(
        store, model, {.symbol_of = [&](word::LetterId letter) { return occurrences[letter]; }},
        budget_);
    if (!ambiguity) return;
    diagnostics_.warning(
        element.position, "nondeterministic-model",
        fmt::format("the content model of {} is not deterministic: a child {} can match it in two "
                    "places, which other validators may refuse",
                    quote(element.name), quote(names[occurrences[ambiguity->first]])));
  }

  void check_at_most_one(const xml::AttributeList& list, Type type, std::string_view type_name) {
    const xml::AttributeDeclaration* first = nullptr;
    for (const xml::AttributeDeclaration& attribute : list.attributes) {
      if (attribute.type != type) continue;
      if (first == nullptr) {
        first = &attribute;
        continue;
      }
      report(attribute, "repeated-attribute-type",
             fmt::format("the element {} may have only one {} attribute, but has {} and {}",
                         quote(list.element), type_name, quote(first->name), quote(attribute.name)),
             first->position);
    }
  }

  void check_attribute(const xml::AttributeDeclaration& attribute, const std::string& element) {
    if (attribute.type == Type::kId && attribute.value) {
      report(attribute, "id-default",
             fmt::format("the ID attribute {} cannot have a default; make it #IMPLIED or #REQUIRED",
                         quote(attribute.name)));
    }
    if (const auto repeated = find_repeated({attribute.tokens.begin(), attribute.tokens.end()})) {
      report(attribute, "duplicate-name",
             fmt::format("{} is listed twice among the values of {}", quote(*repeated),
                         quote(attribute.name)));
    }
    if (attribute.type != Type::kNotation) return;
    for (const std::string& notation : attribute.tokens) check_notation(notation, attribute);
    if (const auto owner = elements_.find(element);
        owner != elements_.end() && owner->second->content == Content::kEmpty) {
      report(attribute, "notation-on-empty",
             fmt::format("the EMPTY element {} cannot have the NOTATION attribute {}",
                         quote(element), quote(attribute.name)),
             owner->second->position);
    }
  }

  void check_notation(const std::string& notation, const xml::Declaration& user) {
    if (notations_.contains(notation)) return;
    report(user, "undeclared-notation",
           fmt::format("the notation {}, which {} names, is not declared", quote(notation),
                       quote(user.name)));
  }

  const xml::Dtd& dtd_;
  Diagnostics& diagnostics_;
  Budget& budget_;
  ByName<xml::ElementDeclaration> elements_;
  ByName<xml::Declaration> notations_;
};

}  // namespace

void check_declarations(const xml::Dtd& dtd, Diagnostics& diagnostics, Budget& budget) {
  DeclarationChecker(dtd, diagnostics, budget).check();
}

}  // namespace hedge::dtd
