#include "validate/ids.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/unicode.h"
#include "base/wording.h"

namespace hedge::validate {
namespace {

// Looking for a near miss reads every ID, so only the first few errors get one.
constexpr std::size_t kMostSuggestions = 20;

}  // namespace

TypedValue default_value(const datatype::Datatype* type, const schema::ValueConstraint& value) {
  return {type, value.text, value.scope ? value.scope.get() : &datatype::no_namespaces()};
}

bool is_same_value(const TypedValue& value, const TypedValue& other) {
  const datatype::Datatype& type = *value.type;
  return type.accepts(value.text, *value.scope) &&
         type.key(value.text, *value.scope) == type.key(other.text, *other.scope);
}

IdChecker::IdChecker(const schema::Schema& schema, Identity identity, Reporter& reporter)
    : schema_(schema),
      reporter_(reporter),
      checks_entities_(identity == Identity::kChecked),
      checks_ids_(checks_entities_ && schema.id_rules != schema::IdRules::kUnchecked) {}

void IdChecker::start_document(const xml::Prolog& prolog) {
  dtd_ = prolog.doctype ? prolog.doctype->dtd.get() : nullptr;
  ids_ = {};
  excused_ = {};
  forward_references_ = {};
}

SourcePosition IdChecker::position_of(Where where) const {
  const xml::Context& context = reporter_.context();
  return where == kElement ? context.element_position() : context.attribute_position(where);
}

void IdChecker::add(const TypedValue& value, Where where) {
  tokens_.clear();
  value.type->append_tokens(value.text, *value.scope, tokens_);
  for (const auto& [role, text] : tokens_) {
    if (role == datatype::Role::kEntity) check_entity(text, where);
    if (!checks_ids_) continue;
    if (role == datatype::Role::kId) {
      define(text, where);
    } else if (role == datatype::Role::kIdRef && ids_.find(text) == nullptr) {
      forward_references_.push_back({std::string(text), reporter_.place_of(position_of(where))});
    }
  }
}

void IdChecker::define(std::string_view id, Where where) {
  const auto [first, is_new] = ids_.insert(id);
  if (is_new) {
    first = reporter_.spot_of(position_of(kElement));
    return;
  }
  const SourcePosition position = position_of(where);
  reporter_.error(
      position, "duplicate-id",
      fmt::format("ID {} is already used on {}", quote(id), reporter_.line_of(first, position)),
      reporter_.position_of(first));
}

void IdChecker::check_entity(std::string_view name, Where where) {
  const std::vector<std::string>& declared = schema_.unparsed_entities;
  if (dtd_ != nullptr && dtd_->is_unparsed_entity(name)) return;
  if (std::find(declared.begin(), declared.end(), name) != declared.end()) return;
  const bool is_parsed = dtd_ != nullptr && dtd_->entity(name) != nullptr;
  reporter_.error(position_of(where), "unknown-entity",
                  is_parsed ? fmt::format("entity {} is not an unparsed one (NDATA)", quote(name))
                            : fmt::format("no unparsed entity {} is declared{}", quote(name),
                                          did_you_mean(name, declared)));
}

void IdChecker::excuse(std::string_view text) {
  if (checks_ids_) excused_.insert(trim_space(text));
}

void IdChecker::end_document() {
  std::vector<std::string> known;
  std::size_t errors = 0;
  for (const auto& [id, place] : forward_references_) {
    if (ids_.find(id) != nullptr || excused_.find(id) != nullptr) continue;
    if (errors == 0) ids_.for_each([&](std::string_view own, Spot) { known.emplace_back(own); });
    const std::string advice = ++errors <= kMostSuggestions ? did_you_mean(id, known) : "";
    reporter_.error(place, "unknown-id",
                    fmt::format("no element has the ID {}{}", quote(id), advice));
  }
}

}  // namespace hedge::validate
