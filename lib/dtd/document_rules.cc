#include "dtd/document_rules.h"

#include <fmt/core.h>

#include "base/unicode.h"
#include "base/wording.h"

namespace hedge::dtd {

xml::Handler& DocumentRules::start_document(const xml::Prolog& prolog, const xml::StartTag& root,
                                            const xml::Context& context) {
  if (!prolog.doctype) return *next_;
  const xml::Doctype& doctype = *prolog.doctype;
  if (const std::string name = root.name.qualified(); name != doctype.name) {
    diagnostics_.report({.position = context.position(),
                         .rule = "wrong-root",
                         .message = fmt::format("the root element is {}, but the DOCTYPE says {}",
                                                quote(name), quote(doctype.name)),
                         .path = "/" + name,
                         .related = doctype.position});
  }
  if (!prolog.standalone || !doctype.dtd->has_external_markup) return *next_;

  context_ = &context;
  dtd_ = doctype.dtd.get();
  for (const xml::ElementDeclaration& element : dtd_->elements) {
    if (element.markup == xml::Markup::kExternal &&
        element.content == xml::ElementDeclaration::Content::kChildren) {
      element_content_.emplace(element.name, &element);
    }
  }
  next_ = &xml::hand_over_document(*next_, prolog, root, context);
  return *this;
}

void DocumentRules::start_element(const xml::StartTag& tag) {
  const std::string name = tag.name.qualified();
  const auto found = element_content_.find(name);
  open_.push_back(found == element_content_.end() ? nullptr : found->second);
  if (const xml::AttributeList* const declared = dtd_->attributes_of(name)) {
    check_attributes(tag, *declared);
  }
  next_->start_element(tag);
}

void DocumentRules::check_attributes(const xml::StartTag& tag, const xml::AttributeList& declared) {
  const auto depend_on = [&](const std::string& name, const SourcePosition& position,
                             std::string_view aspect) {
    for (const xml::AttributeDeclaration& attribute : declared.attributes) {
      if (attribute.name != name || attribute.markup != xml::Markup::kExternal) continue;
      report_dependence(attribute, position,
                        fmt::format("the attribute {} {}", quote(name), aspect));
    }
  };
  constexpr std::string_view kDefaulted = "gets its value from";
  for (std::size_t index = 0; index < tag.attributes.size(); ++index) {
    const bool is_specified = tag.attributes.is_specified(index);
    if (is_specified && !context_->was_normalized(index)) continue;
    depend_on(tag.attributes[index].name.qualified(), context_->attribute_position(index),
              is_specified ? "has spaces that are removed because of" : kDefaulted);
  }
  for (std::size_t index = tag.namespaces.specified_count(); index < tag.namespaces.size();
       ++index) {
    const xml::Symbol prefix = tag.namespaces[index].prefix;
    depend_on(prefix == nullptr ? "xmlns" : std::string("xmlns:") + prefix, context_->position(),
              kDefaulted);
  }
}

void DocumentRules::end_element() {
  open_.pop_back();
  next_->end_element();
}

void DocumentRules::text(std::string_view piece, xml::TextKind kind) {
  if (const xml::Declaration* const element = open_.back();
      element != nullptr && !reported_.contains(element) && !piece.empty() && is_blank(piece)) {
    report_dependence(
        *element, context_->position(),
        fmt::format("the white space in {} is ignored because of", quote(element->name)));
  }
  next_->text(piece, kind);
}

// One remedy mends them all, so each declaration is reported once.
void DocumentRules::report_dependence(const xml::Declaration& declaration, SourcePosition position,
                                      const std::string& what) {
  if (!reported_.insert(&declaration).second) return;
  diagnostics_.report(
      {.position = std::move(position),
       .rule = "not-standalone",
       .message = fmt::format(R"(the document says standalone="yes", but {} a declaration in )"
                              R"(external markup; say standalone="no")",
                              what),
       .related = declaration.position});
}

}  // namespace hedge::dtd
