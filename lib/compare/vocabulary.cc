#include "compare/vocabulary.h"

#include <algorithm>
#include <set>

#include "datatype/analysis.h"

namespace hedge::compare {
namespace {

template <class IsTaken>
std::string unused(const std::string& stem, IsTaken is_taken) {
  std::string candidate = stem;
  for (std::size_t number = 1; is_taken(candidate); ++number) {
    candidate = stem + std::to_string(number);
  }
  return candidate;
}

}  // namespace

std::string display_name(const ExpandedName& name) {
  return (name.uri == kXmlNamespace   ? "xml:"
          : name.uri == kXsiNamespace ? "xsi:"
                                      : "") +
         name.local;
}

NameId Vocabulary::intern(const ExpandedName& name) {
  const auto [id, is_new] = names_.insert(name);
  if (is_new) stable_names_.push_back(name);
  return id;
}

std::vector<NameSample> Vocabulary::samples(const schema::NameClass& names,
                                            std::span<const schema::NameClass* const> others) {
  std::vector<NameSample> found;
  if (names.is_finite()) {
    for (const ExpandedName& name : names.listed_names()) found.push_back({intern(name)});
    return found;
  }
  std::set<ExpandedName> listed(names.listed_names().begin(), names.listed_names().end());
  std::set<std::string> uris(names.listed_namespaces().begin(), names.listed_namespaces().end());
  for (const schema::NameClass* other : others) {
    listed.insert(other->listed_names().begin(), other->listed_names().end());
    uris.insert(other->listed_namespaces().begin(), other->listed_namespaces().end());
  }
  uris.insert(uris.contains("") ? unused(std::string(kOtherNamespace),
                                         [&](const std::string& uri) { return uris.contains(uri); })
                                : "");
  for (const std::string& uri : uris) {
    if (!names.contains_rest_of(uri) || uri == kXmlnsNamespace) continue;
    // No listed name starts like this one, so that siblings can be had by adding digits.
    const std::string local = unused(std::string(kOtherName), [&](const std::string& stem) {
      const auto next = listed.lower_bound({uri, stem});
      return next != listed.end() && next->uri == uri && next->local.starts_with(stem);
    });
    found.push_back({intern({uri, local}), NameSample::Extent::kEndless});
  }
  for (const ExpandedName& name : listed) {
    if (names.contains(name)) found.push_back({intern(name)});
  }
  return found;
}

NameId Vocabulary::sibling(NameId sample, std::size_t number) {
  if (number == 0) return sample;
  return intern({name(sample).uri, name(sample).local + std::to_string(number + 1)});
}

TypeId Vocabulary::intern(const datatype::DatatypeRef& type) {
  const auto [entry, is_new] = types_by_address_.try_emplace(type);
  if (is_new) entry->second = types_.intern({type});
  return entry->second;
}

LiteralId Vocabulary::keep(datatype::Literal literal) {
  literals_.push_back(std::move(literal));
  return LiteralId(literals_.size() - 1);
}

bool Vocabulary::accepts(TypeId type, LiteralId literal) const {
  const datatype::Literal& value = literals_[literal.index()];
  return types_[type].type->accepts(value.text, value.bindings);
}

LiteralId Vocabulary::example(TypeId type) {
  if (const auto known = examples_.find(type); known != examples_.end()) return known->second;
  datatype::Finding finding = datatype::example(types_[type].type, 0, budget_);
  LiteralId literal;
  if (auto* found = std::get_if<datatype::Found>(&finding)) literal = keep(std::move(*found));
  if (std::holds_alternative<datatype::Unknown>(finding)) literal = keep({});
  return examples_[type] = literal;
}

LiteralId Vocabulary::nth_example(TypeId type, std::size_t index) {
  datatype::Finding finding = datatype::example(types_[type].type, index, budget_);
  auto* found = std::get_if<datatype::Found>(&finding);
  return found != nullptr ? keep(std::move(*found)) : LiteralId();
}

LiteralId Vocabulary::common_example(std::span<const TypeId> types) {
  std::vector<datatype::DatatypeRef> inside;
  for (const TypeId member : types) {
    const LiteralId plain = example(member);
    if (plain.valid() &&
        std::all_of(types.begin(), types.end(), [&](TypeId all) { return accepts(all, plain); })) {
      return plain;
    }
    inside.push_back(type(member));
  }
  datatype::Finding finding = datatype::find_string(inside, {}, budget_);
  auto* found = std::get_if<datatype::Found>(&finding);
  return found != nullptr ? keep(std::move(*found)) : LiteralId();
}

const Vocabulary::ValueOutcomes& Vocabulary::outcomes(TypeId type,
                                                      const std::vector<TypeId>& rivals) {
  const auto key = std::pair(type, rivals);
  if (const auto known = outcomes_.find(key); known != outcomes_.end()) return known->second;
  ValueOutcomes result;
  const LiteralId plain = example(type);
  const auto outcome_of = [&](LiteralId value) {
    Outcomes<LiteralId>::Entry outcome{{}, value};
    for (const RivalId rival : IdRange<RivalId>(rivals.size())) {
      if (accepts(rivals[rival.index()], value)) outcome.key.insert(rival);
    }
    return outcome;
  };
  const auto find = [&](const Rivals& rejecting) -> std::optional<Outcomes<LiteralId>::Entry> {
    std::vector<datatype::DatatypeRef> outside;
    for (const RivalId rival : rejecting) {
      if (rivals[rival.index()] == type) return std::nullopt;
      outside.push_back(types_[rivals[rival.index()]].type);
    }
    if (accepts(type, plain) && !outcome_of(plain).key.intersects(rejecting)) {
      return outcome_of(plain);
    }
    datatype::Finding finding =
        datatype::find_string(std::span(&types_[type].type, 1), outside, budget_);
    if (auto* unknown = std::get_if<datatype::Unknown>(&finding)) result.doubt = unknown->reason;
    auto* found = std::get_if<datatype::Found>(&finding);
    return found != nullptr ? std::optional(outcome_of(keep(std::move(*found)))) : std::nullopt;
  };
  if (plain.valid()) {
    result.outcomes = minimal_outcomes<LiteralId>(rivals.size(), find, budget_);
    result.outcomes.insert(all_rivals(rivals.size()), plain);
  }
  return outcomes_[key] = std::move(result);
}

}  // namespace hedge::compare
