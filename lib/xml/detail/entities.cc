#include "xml/detail/entities.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/unicode.h"
#include "base/wording.h"
#include "xml/detail/syntax.h"
#include "xml/detail/text_window.h"

namespace hedge::xml {
namespace {

// A reference inside an entity costs time even if it adds no text.
constexpr Count kNestedReferenceBytes = 32;

}  // namespace

void Entities::enter(const EntityDeclaration& entity) {
  if (std::find(open_.begin(), open_.end(), &entity) != open_.end()) {
    fail_not_well_formed({}, fmt::format("the entity {} refers to itself", quote(entity.name)));
  }
  spend(entity.text.size() +
        (open_.empty() || open_.back()->reference ? 0 : kNestedReferenceBytes));
  open_.push_back(&entity);
  budget_.require(Limit::kNesting, open_.size());
}

void Entities::spend(Count bytes) {
  spent_ += bytes;
  budget_.require(Limit::kEntityExpansion, megabytes(spent_));
  budget_.tick();
}

void Entities::foresee(const EntityDeclaration& entity, const Dtd& dtd) {
  budget_.require(Limit::kEntityExpansion,
                  megabytes(add_counts(spent_, full_size(entity, dtd, 0))));
}

// A lower bound: it stops at a cycle, and at markup in which a reference would not count.
Count Entities::full_size(const EntityDeclaration& entity, const Dtd& dtd, Count depth) {
  const auto [known, is_new] = full_sizes_.try_emplace(&entity, 0);
  if (!is_new) return known->second;
  budget_.require(Limit::kNesting, depth);
  const std::string_view whole = entity.text;
  const std::string_view text = whole.substr(0, std::min(whole.find("<!"), whole.find("<?")));
  Count size = whole.size();
  for (std::size_t at = text.find('&'); at != std::string_view::npos; at = text.find('&', at + 1)) {
    const std::string_view rest = text.substr(at + 1);
    if (const EntityDeclaration* const inner = dtd.entity(rest.substr(0, name_length(rest)))) {
      size = add_counts(size + kNestedReferenceBytes, full_size(*inner, dtd, depth + 1));
      size = std::min(size, kLargestCount / 2);
    }
  }
  return full_sizes_[&entity] = size;
}

void Entities::append_attribute_text(std::string_view text, std::string& value) {
  while (!text.empty()) {
    if (text.front() == '<') {
      fail_not_well_formed({}, R"("<" is not allowed in an attribute value; write "&lt;")");
    }
    if (text.front() != '&') {
      value += is_xml_space(text.front()) ? ' ' : text.front();
      text.remove_prefix(1);
      continue;
    }
    const ParsedReference reference = parse_reference(text);
    text.remove_prefix(reference.length);
    if (reference.entity.empty()) {
      append_utf8(value, reference.character);
    } else {
      append_attribute_reference(reference.entity, value);
    }
  }
}

void Entities::append_attribute_reference(std::string_view name, std::string& value) {
  if (const std::optional<char> character = predefined_entity(name)) {
    value += *character;
    return;
  }
  const EntityDeclaration* const entity = lookup_(name);
  if (entity == nullptr) return;
  if (entity->reference) {
    fail_not_well_formed(
        {}, fmt::format("an attribute value cannot refer to the external entity {}", quote(name)));
  }
  enter(*entity);
  append_attribute_text(entity->text, value);
  leave();
}

}  // namespace hedge::xml
