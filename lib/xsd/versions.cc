#include "xsd/versions.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/unicode.h"
#include "base/wording.h"
#include "datatype/build.h"

namespace hedge::xsd {
namespace {

using enum Construct;

constexpr std::string_view kVersioningNamespace = "http://www.w3.org/2007/XMLSchema-versioning";

struct Addition {
  Constructs constructs;
  std::string_view names;
};

constexpr auto kLaterChildren = std::to_array<Addition>({
    {{kSchema}, "override defaultOpenContent"},
    {{kGlobalElement, kLocalElement}, "alternative"},
    {{kGlobalComplexType, kLocalComplexType, kComplexContentDerivation}, "openContent assert"},
    {{kSimpleContentRestriction, kSimpleContentExtension}, "assert"},
    {{kRestriction, kSimpleContentRestriction}, "assertion explicitTimezone"},
    {{kAll, kAllOfGroup}, "any group"},
});

constexpr auto kLaterAttributes = std::to_array<Addition>({
    {{kSchema}, "defaultAttributes"},
    {{kSchema, kSelector, kField}, "xpathDefaultNamespace"},
    {{kGlobalComplexType, kLocalComplexType}, "defaultAttributesApply"},
    {{kGlobalAttribute, kLocalAttribute, kAttributeRef}, "inheritable"},
    {{kLocalElement, kLocalAttribute}, "targetNamespace"},
    {{kAny, kAnyAttribute}, "notNamespace notQName"},
    {{kUniqueOrKey, kKeyRef}, "ref"},
});

bool is_among(std::span<const Addition> additions, Construct construct, std::string_view name) {
  return std::any_of(additions.begin(), additions.end(), [&](const Addition& addition) {
    return addition.constructs.contains(construct) && has_word(addition.names, name);
  });
}

bool is_known_type(std::string_view name) {
  return name == "anyType" || datatype::builtin(name) != nullptr;
}

bool is_known_facet(std::string_view name) { return datatype::facet_kind(name).has_value(); }

// Each of these gives nothing for a malformed value.

std::optional<bool> is_above_own_version(std::string_view version) {
  if (!datatype::builtin("decimal")->accepts(version)) return std::nullopt;
  const datatype::FacetSource bound{.kind = datatype::FacetKind::kMinExclusive, .value = "1.0"};
  Diagnostics none;
  return datatype::restrict(datatype::builtin("decimal"), {&bound, 1}, none)->accepts(version);
}

std::optional<bool> are_all_known(std::string_view qnames, const NamespaceScope& scope,
                                  bool (*is_known)(std::string_view)) {
  bool all_known = true;
  for (const std::string_view qname : split_at_space(qnames)) {
    const std::optional<ExpandedName> name = scope.expand(qname);
    if (!name) return std::nullopt;
    all_known = all_known && name->uri == kXsdNamespace && is_known(name->local);
  }
  return all_known;
}

std::optional<bool> excludes(const xml::TreeAttribute& condition, const NamespaceScope& scope) {
  const std::string_view name = condition.local;
  std::optional<bool> test;
  if (has_word("minVersion maxVersion", name)) {
    test = is_above_own_version(condition.value);
  } else if (has_word("typeAvailable typeUnavailable", name)) {
    test = are_all_known(condition.value, scope, is_known_type);
  } else if (has_word("facetAvailable facetUnavailable", name)) {
    test = are_all_known(condition.value, scope, is_known_facet);
  }
  if (!test) return std::nullopt;
  return *test == has_word("minVersion typeUnavailable facetUnavailable", name);
}

}  // namespace

bool is_later_child(Construct parent, std::string_view tag) {
  return is_among(kLaterChildren, parent, tag);
}

bool is_later_attribute(Construct construct, std::string_view name) {
  return is_among(kLaterAttributes, construct, name);
}

bool is_later_builtin_type(std::string_view name) {
  return has_word("anyAtomicType dateTimeStamp dayTimeDuration yearMonthDuration error", name);
}

void report_later_version(Diagnostics& diagnostics, const SourcePosition& position,
                          std::string_view what) {
  diagnostics.error(position, "xsd-1-1",
                    fmt::format("{} needs XSD 1.1, and Hedge reads XSD 1.0", what));
}

bool is_conditionally_excluded(const xml::Element& element, Diagnostics& diagnostics) {
  bool excluded = false;
  for (const xml::TreeAttribute& attribute : element.attributes()) {
    if (attribute.uri != kVersioningNamespace) continue;
    const std::optional<bool> verdict = excludes(attribute, element);
    if (!verdict) {
      diagnostics.warning(element.position_of(attribute), "unknown-condition",
                          fmt::format("the condition {}:{}={} is not understood and is ignored",
                                      attribute.prefix, attribute.local, quote(attribute.value)));
    }
    excluded = excluded || verdict.value_or(false);
  }
  return excluded;
}

}  // namespace hedge::xsd
