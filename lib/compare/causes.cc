#include "compare/causes.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/wording.h"
#include "compare/grammar.h"
#include "datatype/analysis.h"

namespace hedge::compare {
namespace {

constexpr std::size_t kMostListed = 4;

std::string code(std::string_view name) { return fmt::format("`{}`", name); }

std::string code_list(std::span<const std::string> names, std::string_view conjunction) {
  std::vector<std::string> marked;
  for (const std::string& name : names) marked.push_back(code(name));
  return list_of(marked, conjunction, kMostListed);
}

// "`a`" or "attribute `a`" for a listed name; for a wildcard, "other attributes in ...".
std::string phrase(const Named& named, std::string_view noun) {
  if (named.kind == Named::Kind::kListed) {
    const std::string name = code(display_name(named.name));
    return noun == "element" ? name : fmt::format("{} {}", noun, name);
  }
  const std::string& uri = named.name.uri;
  return fmt::format("other {}s in {}", noun,
                     uri.empty()                        ? "no namespace"
                     : uri.starts_with(kOtherNamespace) ? "other namespaces"
                                                        : "namespace " + quote(uri));
}

Cause about(const Named& named, std::string rule, std::string sentence, std::string allowance) {
  const bool is_listed = named.kind == Named::Kind::kListed;
  return {.rule = std::move(rule),
          .subject = is_listed ? display_name(named.name) : "",
          .detail = named.name.uri,
          .sentence = std::move(sentence),
          .allowance = std::move(allowance)};
}

Cause with_suffix(Cause cause, const std::string& suffix) {
  cause.sentence += suffix;
  cause.allowance += suffix;
  return cause;
}

std::string amount(Count count) {
  return count == kUnbounded ? "unbounded" : std::to_string(count);
}

// Spells out what a type is made of. Its depth is bounded by datatype::kDeepestNesting.
void spell(const datatype::Datatype& type, std::string& text) {
  const datatype::Description& parts = type.description();
  text += fmt::format("({} {}", parts.builtin, to_string(parts.white_space));
  std::vector<std::string> facts;
  for (const datatype::Facet& facet : parts.facets) {
    facts.push_back(fmt::format("{}={}", to_string(facet.kind), facet.value));
  }
  if (parts.enumeration) {
    for (const datatype::Literal& value : *parts.enumeration) facts.push_back('=' + value.text);
  }
  std::sort(facts.begin(), facts.end());
  for (const std::string& fact : facts) text += '\n' + fact;
  for (const datatype::DatatypeRef& member : parts.members) spell(*member, text);
  text += ')';
}

// FNV-1a, which unlike std::hash is the same on every machine.
std::string fingerprint(const datatype::Datatype& type) {
  std::string text;
  spell(type, text);
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const char byte : text) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
  return fmt::format("{:016x}", hash);
}

std::string holder_phrase(const std::string& holder) {
  return holder.empty() ? "the text of {}" : fmt::format("attribute {} of {{}}", code(holder));
}

Cause about_holder(const std::string& holder, std::string rule, std::string_view now,
                   std::string_view before) {
  return {.rule = std::move(rule),
          .subject = holder,
          .sentence = fmt::format("{} {}", holder_phrase(holder), now),
          .allowance = fmt::format("{} {}", holder_phrase(holder), before)};
}

Cause narrowed(const std::string& holder, std::string rule, const datatype::Datatype& was,
               const datatype::Datatype& now, const datatype::Literal& witness) {
  Cause cause = about_holder(holder, std::move(rule),
                             fmt::format("no longer accepts {}: {}", quote(witness.text),
                                         datatype::describe_change(was, now, &witness)),
                             fmt::format("accepts more values, such as {}", quote(witness.text)));
  cause.detail = fingerprint(was) + '>' + fingerprint(now);
  return cause;
}

}  // namespace

std::string with_elements(std::string_view text, std::span<const std::string> elements) {
  const std::size_t place = text.find("{}");
  if (place == std::string_view::npos) return std::string(text);
  return fmt::format("{}{}{}{}", text.substr(0, place), elements.size() > 1 ? "each of " : "",
                     code_list(elements, "and"), text.substr(place + 2));
}

namespace cause {

Cause root_removed(const Named& root) {
  const std::string name = phrase(root, "element");
  return about(root, "root-removed", name + " can no longer be the document element",
               name + " can be the document element");
}

Cause element_removed(const Named& element) {
  const std::string name = phrase(element, "element");
  if (element.kind == Named::Kind::kWildcard) {
    return about(element, "wildcard-narrowed", name + " now need a declaration or `xsi:type`",
                 name + " need no declaration");
  }
  return about(element, "element-removed", fmt::format("element {} no longer exists", name),
               fmt::format("element {} is new", name));
}

Cause child_removed(const Named& child) {
  const std::string name = phrase(child, "element");
  return about(child, child.kind == Named::Kind::kListed ? "child-removed" : "wildcard-narrowed",
               "{} no longer allows " + name, "{} allows " + name);
}

Cause newly_declared(const Named& element) {
  const std::string name = phrase(element, "element");
  return about(element, "wildcard-match-declared",
               name + ", which a wildcard allowed with any content, is now declared",
               name + " is matched by a wildcard, and can have any content");
}

Cause made_abstract() {
  return {.rule = "type-made-abstract",
          .sentence = "{} now needs `xsi:type`, since its type is abstract or undeclared",
          .allowance = "{} can do without `xsi:type`"};
}

Cause xsi_type_removed(const ExpandedName& type) {
  // The built-in types come and go in families, which are one change.
  const bool is_builtin = type.uri == kXsdNamespace;
  const std::string name = is_builtin ? "such as `xs:" + type.local + '`' : code(type.local);
  const std::string_view noun = is_builtin ? "a built-in type" : "type";
  return {.rule = "xsi-type-removed",
          .subject = "xsi:type",
          .detail = is_builtin ? type.uri : to_string(type),
          .sentence = fmt::format("`xsi:type` on {{}} can no longer name {} {}", noun, name),
          .allowance = fmt::format("`xsi:type` on {{}} can name {} {}", noun, name)};
}

Cause max_lowered(const Named& child, Count was, Count now) {
  const std::string name = phrase(child, "element");
  Cause cause = about(child, "max-occurs-lowered",
                      fmt::format("{{}} now allows at most {} {}, was {}", now, name, amount(was)),
                      was == kUnbounded ? "{} allows any number of " + name
                                        : fmt::format("{{}} allows up to {} {}", was, name));
  cause.detail += fmt::format(" {}>{}", amount(was), now);
  return cause;
}

Cause min_raised(const Named& child, Count was, Count now) {
  const std::string name = phrase(child, "element");
  Cause cause = about(
      child, was == 0 ? "child-required" : "min-occurs-raised",
      now == 1 ? "{} now requires " + name
               : fmt::format("{{}} now requires at least {} {}, was {}", now, name, was),
      was == 0 ? "{} can do without " + name : fmt::format("{{}} needs only {} {}", was, name));
  cause.detail += fmt::format(" {}>{}", was, now);
  return cause;
}

Cause children_required(std::vector<std::string> expected, const std::string& after,
                        const std::string& before) {
  std::sort(expected.begin(), expected.end());
  expected.erase(std::unique(expected.begin(), expected.end()), expected.end());
  std::string what = expected.empty() ? "other content" : code_list(expected, "or");
  if (!before.empty()) what += " before " + code(before);
  if (before.empty() && !after.empty()) what += " after " + code(after);
  return {.rule = "sequence-incomplete",
          .subject = expected.empty() ? "" : expected.front(),
          .detail = list_of(expected, "or", expected.size()),
          .sentence = "{} now requires " + what,
          .allowance = "{} can do without " + what};
}

Cause child_misplaced(const std::string& child, const std::string& after) {
  const std::string what = after.empty()    ? code(child) + " with such attributes or content"
                           : after == child ? "as many " + code(child) + " in one place"
                                            : code(child) + " after " + code(after);
  return {.rule = "order-changed",
          .subject = child,
          .detail = after,
          .sentence = "{} no longer allows " + what,
          .allowance = "{} allows " + what};
}

Cause text_removed() {
  return {.rule = "text-removed",
          .sentence = "{} no longer allows text",
          .allowance = "{} allows text"};
}

Cause blanks_removed() {
  return {.rule = "white-space-removed",
          .sentence = "{} no longer allows white space as its only content",
          .allowance = "{} allows white space as its only content"};
}

Cause text_in_place_of_children() {
  return {.rule = "text-required",
          .detail = "children",
          .sentence = "{} now requires text in place of child elements",
          .allowance = "{} allows child elements in place of text"};
}

Cause text_required(const datatype::Datatype& now) {
  if (now.accepts(" ") && !now.accepts("")) {
    return {.rule = "text-required",
            .sentence = "{} can no longer be empty",
            .allowance = "{} can be empty"};
  }
  return {.rule = "text-required",
          .detail = fingerprint(now),
          .sentence = "{} now requires text: " + now.expectation(),
          .allowance = "{} can do without text"};
}

Cause text_narrowed(const datatype::Datatype& was, const datatype::Datatype& now,
                    const datatype::Literal& witness) {
  Cause cause = narrowed("", "text-narrowed", was, now, witness);
  const std::vector<datatype::DatatypeRef>& members = was.description().members;
  if (witness.text.empty() && members.size() == 2 && *members.front() == now) {
    cause.sentence = "{} can no longer be empty";
    cause.allowance = "{} can be empty";
  }
  return cause;
}

Cause attribute_removed(const Named& attribute) {
  if (is_xsi(attribute.name, "nil")) {
    return about(attribute, "nillable-removed", "{} no longer allows `xsi:nil`",
                 "{} allows `xsi:nil`");
  }
  const std::string name = phrase(attribute, "attribute");
  return about(
      attribute,
      attribute.kind == Named::Kind::kListed ? "attribute-removed" : "attribute-wildcard-narrowed",
      "{} no longer allows " + name, "{} allows " + name);
}

Cause attribute_required(const Named& attribute) {
  const std::string name = phrase(attribute, "attribute");
  return about(attribute, "attribute-required", "{} now requires " + name,
               "{} can do without " + name);
}

Cause attribute_narrowed(const Named& attribute, const datatype::Datatype& was,
                         const datatype::Datatype& now, const datatype::Literal& witness) {
  return narrowed(attribute.kind == Named::Kind::kListed ? display_name(attribute.name) : "*",
                  "attribute-narrowed", was, now, witness);
}

Cause in_combination(Cause plain, std::span<const std::string> others) {
  plain.detail = plain.rule + ' ' + plain.detail;
  plain.rule = "attribute-combination";
  return others.empty() ? with_suffix(std::move(plain), ", depending on its other attributes")
                        : given(std::move(plain), others);
}

Cause given(Cause plain, std::span<const std::string> others) {
  if (others.empty() || plain.rule == "element-removed") return plain;
  return with_suffix(std::move(plain), ", given its " + code_list(others, "and"));
}

Cause with_xsi_type(Cause plain, const ExpandedName& type) {
  if (plain.subject == "xsi:type") return plain;
  return with_suffix(std::move(plain), fmt::format(" (with `xsi:type` {})", code(type.local)));
}

Cause tree_rejected() {
  return {.rule = "tree-rejected",
          .sentence = "the new automaton has no run on some trees with root {}",
          .allowance = "more trees with root {} are accepted"};
}

Cause second_id(const std::string& holder) {
  return about_holder(holder, "id-doubled",
                      "is no longer allowed, since the element has another ID",
                      "is allowed, since the element has no other ID");
}

Cause made_id(const std::string& holder) {
  return about_holder(holder, "id-added", "is now an ID, and so must be unique",
                      "need not be unique");
}

Cause id_removed(const std::string& holder) {
  return about_holder(holder, "id-removed", "is no longer an ID that an IDREF can name",
                      "is an ID that an IDREF can name");
}

Cause made_reference(const std::string& holder) {
  return about_holder(holder, "idref-added", "must now name an ID", "need not name an ID");
}

Cause made_entity(const std::string& holder) {
  return about_holder(holder, "entity-reference-added", "must now name an unparsed entity",
                      "need not name an unparsed entity");
}

Cause entity_removed(const std::string& entity) {
  return {.rule = "entity-removed",
          .subject = entity,
          .sentence = fmt::format("unparsed entity {} is no longer declared", code(entity)),
          .allowance = fmt::format("unparsed entity {} is declared", code(entity))};
}

Cause constraint_added(const schema::IdentityConstraint& constraint) {
  using Kind = schema::IdentityConstraint::Kind;
  const std::string kind = constraint.kind == Kind::kUnique ? "unique"
                           : constraint.kind == Kind::kKey  ? "key"
                                                            : "keyref";
  std::vector<std::string> fields;
  for (const schema::KeyExpression& field : constraint.fields) fields.push_back(field.text);
  const std::string what =
      fmt::format("{} constraint {} on {} of {}", kind, code(constraint.name.local),
                  code_list(fields, "and"), code(constraint.selector.text));
  return {.rule = kind + "-tightened",
          .subject = constraint.name.local,
          .sentence = "{} has a new or stricter " + what,
          .allowance = "{} has a looser or no " + what,
          .new_position = constraint.position};
}

}  // namespace cause
}  // namespace hedge::compare
