#include "xml/detail/tag_completer.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/short_text.h"
#include "base/wording.h"
#include "xml/detail/syntax.h"

namespace hedge::xml {
namespace {

// The disguises are not XML characters, so no document has them.
constexpr std::string_view kDisguised = "\t\n\r";
constexpr std::string_view kDisguises = "\1\2\3";

std::string translate(std::string_view text, std::string_view from, std::string_view to) {
  std::string result(text);
  for (char& byte : result) {
    if (const std::size_t index = from.find(byte); index != std::string_view::npos) {
      byte = to[index];
    }
  }
  return result;
}

[[gnu::noinline]] bool is_loosely_spaced(std::string_view value) {
  const std::size_t first = value.find(' ');
  return first != std::string_view::npos &&
         (first == 0 || value.back() == ' ' || value.find("  ", first) != std::string_view::npos);
}

bool written_alike(const Name& left, const Name& right) {
  return left.local == right.local && left.prefix == right.prefix;
}

void check_reserved(std::string_view prefix, std::string_view uri) {
  if (prefix == "xmlns" || uri == kXmlnsNamespace || (prefix == "xml") != (uri == kXmlNamespace)) {
    fail_not_well_formed({},
                         fmt::format("the prefix {} cannot be bound to {}: xml, xmlns and their "
                                     "namespaces are reserved",
                                     quote(prefix), quote(uri)));
  }
  if (!prefix.empty() && uri.empty()) {
    fail_not_well_formed({}, fmt::format("the prefix {} needs a namespace", quote(prefix)));
  }
}

}  // namespace

std::string disguise_attribute_text(std::string_view value) {
  std::string text;
  for (const char byte : translate(value, kDisguised, kDisguises)) {
    if (byte == '&' || byte == '<') {
      text += byte == '&' ? "&#38;" : "&#60;";
    } else {
      text += byte;
    }
  }
  return text;
}

bool TagCompleter::has_loose_spaces(const Attributes& attributes) {
  for (const Attribute attribute : attributes) {
    const std::string_view value = attribute.value;
    if (ShortText::can_hold(value) && !ShortText(value).contains(' ')) continue;
    if (is_loosely_spaced(value)) return true;
  }
  return false;
}

void TagCompleter::use_dtd(const Dtd& dtd) {
  dtd_ = &dtd;
  for (const AttributeList& list : dtd.attribute_lists) {
    for (const AttributeDeclaration& attribute : list.attributes) {
      has_token_types_ = has_token_types_ || attribute.type != AttributeDeclaration::Type::kCdata;
      has_defaults_ = has_defaults_ || attribute.value;
      if (has_token_types_ && has_defaults_) return;
    }
  }
}

void TagCompleter::distrust_namespaces(std::size_t depth) {
  distrusted_from_ = std::min(distrusted_from_, depth);
  update_summaries();
}

void TagCompleter::forget(std::size_t depth) {
  while (bindings_.back().depth >= depth) bindings_.pop_back();
  if (distrusted_from_ >= depth) distrusted_from_ = kNever;
  update_summaries();
}

void TagCompleter::update_summaries() {
  const bool distrusted = distrusted_from_ != kNever;
  pending_ = has_defaults_ || suspect_ || distrusted || !normalized_.empty();
  deepest_state_ = std::max(bindings_.back().depth, distrusted ? distrusted_from_ : 0);
}

const TagCompleter::Rules& TagCompleter::rules_for(const Name& element) {
  const auto [id, is_new] =
      elements_.insert(std::pair<const void*, const void*>(element.local, element.prefix));
  if (!is_new) return rules_[id];
  Rules& rules = rules_.grow_to(id);
  const AttributeList* const list =
      dtd_ == nullptr ? nullptr : dtd_->attributes_of(element.qualified());
  if (list == nullptr) return rules;
  for (const AttributeDeclaration& attribute : list->attributes) {
    const bool is_token_typed = attribute.type != AttributeDeclaration::Type::kCdata;
    if (!is_token_typed && !attribute.value) continue;
    const std::optional<PrefixedName> name = split_qname(attribute.name);
    if (!name && attribute.value) {
      fail_not_well_formed(attribute.position, fmt::format("{} is not a legal name with namespaces",
                                                           quote(attribute.name)));
    }
    if (!name) continue;
    const Rule rule{{symbols_.intern(name->local), symbols_.intern_or_null(name->prefix)},
                    &attribute};
    if (is_token_typed) rules.token_typed.push_back(rule);
    if (attribute.value) rules.defaulted.push_back(rule);
  }
  return rules;
}

StartTag TagCompleter::complete(const StartTag& tag, std::size_t depth) {
  const Rules& rules = rules_for(tag.name);
  normalized_.clear();
  const bool is_right = !suspect_ && distrusted_from_ == kNever && tag.namespaces.empty() &&
                        rules.defaulted.empty() &&
                        (rules.token_typed.empty() || !has_loose_spaces(tag.attributes));
  const StartTag result = is_right ? tag : rebuild(tag, rules, depth);
  suspect_ = false;
  update_summaries();
  return result;
}

StartTag TagCompleter::rebuild(const StartTag& tag, const Rules& rules, std::size_t depth) {
  tag_.clear();
  values_.clear();
  add_written_namespaces(tag, rules, depth);
  for (const auto [name, value] : tag.attributes) {
    tag_.add(Attribute{name, final_value(name, value, rules)});
  }
  tag_.start_defaults();
  add_defaults(tag, rules, depth);

  Name name = tag.name;
  const bool is_unresolved = suspect_ || distrusted_from_ != kNever;
  if (is_unresolved) name.uri = resolve(name);
  if (is_unresolved || tag_.attributes().size() > tag.attributes.size()) resolve_attributes();
  return tag_.to_tag(name);
}

std::string_view TagCompleter::final_value(const Name& name, std::string_view value,
                                           const Rules& rules) {
  if (suspect_ && value.find_first_of(kDisguises) != std::string_view::npos) {
    value = values_.emplace_back(translate(value, kDisguises, kDisguised));
  }
  if (rules.token_typed.empty() || !is_loosely_spaced(value) ||
      std::none_of(rules.token_typed.begin(), rules.token_typed.end(),
                   [&](const Rule& rule) { return written_alike(rule.name, name); })) {
    return value;
  }
  if (name.prefix != xmlns_ && name.local != xmlns_) {
    normalized_.push_back(tag_.attributes().size());
  }
  return values_.emplace_back(collapse_spaces(value));
}

Name TagCompleter::attribute_name(const NamespaceDeclaration& declaration) const {
  return declaration.prefix == nullptr ? Name{xmlns_} : Name{declaration.prefix, xmlns_};
}

void TagCompleter::add_namespace(NamespaceDeclaration declaration, std::size_t depth) {
  tag_.add(declaration);
  bindings_.push_back({declaration, depth});
}

void TagCompleter::add_written_namespaces(const StartTag& tag, const Rules& rules,
                                          std::size_t depth) {
  const std::size_t xml_declaration = std::exchange(xml_declaration_, kNever);
  for (std::size_t index = 0; index <= tag.namespaces.size(); ++index) {
    if (index == xml_declaration) add_namespace(bindings_.front().declaration, depth);
    if (index == tag.namespaces.size()) break;
    NamespaceDeclaration declaration = tag.namespaces[index];
    const std::string_view written = view(declaration.uri);
    if (const std::string_view uri = final_value(attribute_name(declaration), written, rules);
        uri != written) {
      check_reserved(view(declaration.prefix), uri);
      declaration.uri = symbols_.intern_or_null(uri);
      distrust_namespaces(depth);
    }
    add_namespace(declaration, depth);
  }
}

void TagCompleter::add_defaults(const StartTag& tag, const Rules& rules, std::size_t depth) {
  for (const Rule& rule : rules.defaulted) {
    const std::string& value = *rule.declaration->value;
    bool is_written = false;
    for (const Attribute attribute : tag.attributes) {
      is_written = is_written || written_alike(attribute.name, rule.name);
    }
    for (const NamespaceDeclaration declaration : tag.namespaces) {
      is_written = is_written || written_alike(attribute_name(declaration), rule.name);
    }
    if (is_written) continue;
    if ((rule.name.prefix == nullptr ? rule.name.local : rule.name.prefix) != xmlns_) {
      tag_.add(Attribute{rule.name, value});
      continue;
    }
    const Symbol prefix = rule.name.prefix == nullptr ? nullptr : rule.name.local;
    if (uri_of(view(prefix)) != value) {
      check_reserved(view(prefix), value);
      distrust_namespaces(depth);
    }
    add_namespace({prefix, symbols_.intern_or_null(value)}, depth);
  }
}

Symbol TagCompleter::resolve(const Name& name) const {
  const auto found = std::find_if(
      bindings_.rbegin(), bindings_.rend(),
      [&](const Binding& binding) { return binding.declaration.prefix == name.prefix; });
  if (found != bindings_.rend()) return found->declaration.uri;
  if (name.prefix == nullptr) return nullptr;
  if (name.prefix == xmlns_) fail_not_well_formed({}, "an element cannot have the prefix xmlns");
  fail_not_well_formed(
      {},
      fmt::format(R"(the prefix of {} is not declared; add xmlns:{}="..." here or on an ancestor)",
                  quote(name.qualified()), name.prefix));
}

void TagCompleter::resolve_attributes() {
  const Attributes attributes = tag_.attributes();
  for (std::size_t index = 0; index < attributes.size(); ++index) {
    Name name = attributes[index].name;
    if (name.prefix == nullptr) continue;
    name.uri = resolve(name);
    tag_.set_attribute_uri(index, name.uri);
    for (std::size_t before = 0; before < index; ++before) {
      const Name other = attributes[before].name;
      if (other.local == name.local && other.uri == name.uri) {
        fail_not_well_formed({}, fmt::format("{} and {} are the same attribute, given twice",
                                             quote(other.qualified()), quote(name.qualified())));
      }
    }
  }
}

std::optional<std::string_view> TagCompleter::uri_of(std::string_view prefix) const {
  const auto found = std::find_if(
      bindings_.rbegin(), bindings_.rend(),
      [&](const Binding& binding) { return view(binding.declaration.prefix) == prefix; });
  if (found != bindings_.rend()) return view(found->declaration.uri);
  return prefix.empty() ? std::optional<std::string_view>("") : std::nullopt;
}

bool TagCompleter::was_normalized(std::size_t index) const {
  return std::binary_search(normalized_.begin(), normalized_.end(), index);
}

}  // namespace hedge::xml
