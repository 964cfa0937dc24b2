// Unique particle attribution and consistent declarations. Both need two particles that can match
// one name, which most content models do not have; only the others are built as expressions.
#include <fmt/core.h>

#include <algorithm>

#include "base/wording.h"
#include "word/ambiguity.h"
#include "xsd/constraints.h"

namespace hedge::xsd {
namespace {

using word::ExprId;
using word::LetterId;

class ContentModelChecker {
 public:
  explicit ContentModelChecker(const CheckContext& context)
      : context_(context), components_(context.components), sightings_(components_.names.size()) {}

  void check(const Particle& model) {
    if (look_for_rivals(model)) check_attribution(model);
  }

  // Checks that declarations are consistent, and tells whether two particles may compete.
  bool look_for_rivals(const Particle& model) {
    charge_expansion(context_, model);
    ++round_;
    bool has_rivals = false;
    std::vector<const Particle*> pending{&model};
    while (!pending.empty()) {
      const Particle& particle = *pending.back();
      pending.pop_back();
      if (const GroupId* group = std::get_if<GroupId>(&particle.term)) {
        const std::vector<Particle>& inner = components_.groups[*group].particles;
        for (std::size_t at = inner.size(); at > 0; --at) pending.push_back(&inner[at - 1]);
      } else if (const ElementId* head = std::get_if<ElementId>(&particle.term)) {
        for (const ElementId id : context_.hierarchy.substitution_group(*head)) {
          has_rivals |= sight(components_.elements[id], particle);
        }
      } else {
        has_rivals = true;
      }
    }
    return has_rivals;
  }

 private:
  struct Sighting {
    std::size_t round = 0;
    const ElementDeclaration* element = nullptr;
  };

  // Whether the name has been seen before in this content model.
  bool sight(const ElementDeclaration& element, const Particle& particle) {
    context_.budget.tick();
    Sighting& first = sightings_[element.name_id];
    if (first.round != round_) {
      first = {round_, &element};
      return false;
    }
    const TypeDefinition& type = components_.types[element.type];
    const TypeDefinition& other = components_.types[first.element->type];
    if (&type != &other && !type.is_faulty && !other.is_faulty) {
      context_.diagnostics.report(
          {.position = particle.position,
           .rule = "inconsistent-declarations",
           .message = fmt::format("in one content model, elements called {} must have one named "
                                  "type, but this has {} and the one at {} has {}",
                                  quote(element.name.local), describe(type),
                                  to_string(first.element->position), describe(other)),
           .related = first.element->position});
    }
    return true;
  }

  void check_attribution(const Particle& model) {
    word::Expressions store(context_.budget.limits());
    occurrences_.clear();
    const ExprId expression = express(model, store);
    const word::LetterOverlap letters{
        [this](LetterId letter) { return symbol_of(*occurrences_[letter]); },
        [this](LetterId left, LetterId right) {
          return overlap(*occurrences_[left], *occurrences_[right]);
        }};
    if (const auto ambiguity = find_ambiguity(store, expression, letters, context_.budget)) {
      report(*occurrences_[std::min(ambiguity->first, ambiguity->second)],
             *occurrences_[std::max(ambiguity->first, ambiguity->second)]);
    }
  }

  // Each occurrence of a particle becomes a letter of its own.
  ExprId express(const Particle& particle, word::Expressions& store) {
    const GroupId* id = std::get_if<GroupId>(&particle.term);
    if (id == nullptr) {
      return store.repeat(store.letter(occurrences_.add(&particle)), particle.bounds);
    }
    const NestingGuard guard(context_.budget, particle.position);
    const ModelGroup& group = components_.groups[*id];
    std::vector<ExprId> parts;
    parts.reserve(group.particles.size());
    for (const Particle& inner : group.particles) parts.push_back(express(inner, store));
    return store.repeat(compose(store, group.compositor, parts), particle.bounds);
  }

  [[nodiscard]] word::SymbolId symbol_of(const Particle& particle) const {
    const ElementId* id = std::get_if<ElementId>(&particle.term);
    if (id == nullptr || context_.hierarchy.substitution_group(*id).size() > 1) return {};
    return word::SymbolId(components_.elements[*id].name_id.index());
  }

  [[nodiscard]] bool overlap(const Particle& left, const Particle& right) {
    const WildcardId* left_wildcard = std::get_if<WildcardId>(&left.term);
    const WildcardId* right_wildcard = std::get_if<WildcardId>(&right.term);
    if (left_wildcard == nullptr || right_wildcard == nullptr) {
      return common_element(left, right) != nullptr;
    }
    return components_.wildcards[*left_wildcard].names.overlaps(
        components_.wildcards[*right_wildcard].names);
  }

  // A declaration of one particle whose name the other matches too, or null.
  const ElementDeclaration* common_element(const Particle& left, const Particle& right) {
    const bool left_is_element = std::holds_alternative<ElementId>(left.term);
    const ElementId* head = std::get_if<ElementId>(&(left_is_element ? left : right).term);
    if (head == nullptr) return nullptr;
    const Particle& other = left_is_element ? right : left;
    const WildcardId* wildcard = std::get_if<WildcardId>(&other.term);
    if (wildcard == nullptr) {
      ++round_;
      for (const ElementId id :
           context_.hierarchy.substitution_group(std::get<ElementId>(other.term))) {
        sightings_[components_.elements[id].name_id].round = round_;
      }
    }
    for (const ElementId id : context_.hierarchy.substitution_group(*head)) {
      context_.budget.tick();
      const ElementDeclaration& element = components_.elements[id];
      if (wildcard != nullptr ? components_.wildcards[*wildcard].names.contains(element.name)
                              : sightings_[element.name_id].round == round_) {
        return &element;
      }
    }
    return nullptr;
  }

  void report(const Particle& first, const Particle& second) {
    const ElementDeclaration* common = common_element(first, second);
    const std::string rival =
        &first == &second
            ? "another use of the same group"
            : fmt::format("{} at {}", describe(components_, first),
                          first.position.line == 0 ? "xs:anyType" : to_string(first.position));
    context_.diagnostics.report(
        {.position = second.position,
         .rule = "ambiguous-content",
         .message = fmt::format("the content model is ambiguous: an element{} could match either "
                                "{} here or {} (unique particle attribution)",
                                common == nullptr ? "" : " " + quote(common->name.local),
                                describe(components_, second), rival),
         .related = first.position});
  }

  const CheckContext& context_;
  const Components& components_;
  IdVector<NameId, Sighting> sightings_;  // Those of earlier rounds do not count.
  std::size_t round_ = 0;
  IdVector<LetterId, const Particle*> occurrences_;
};

}  // namespace

void check_content_models(const CheckContext& context) {
  const Components& components = context.components;
  ContentModelChecker checker(context);
  for (const TypeDefinition& type : components.types) {
    if (type.particle && !type.is_builtin()) checker.check(*type.particle);
  }
  // A group that no type uses must be consistent all the same.
  for (const GroupId id : components.groups.ids()) {
    const ModelGroup& group = components.groups[id];
    if (!group.name.empty()) checker.look_for_rivals({id, {}, group.position});
  }
}

}  // namespace hedge::xsd
