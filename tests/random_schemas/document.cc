#include "random_schemas/document.h"

#include <fmt/core.h>

#include <utility>

#include "xml/escape.h"
#include "xml/tree.h"

namespace hedge::testing {
namespace {

// Each name in a namespace declares a prefix of its own.
std::string spell(const ExpandedName& name, std::string_view prefix, std::string& declarations) {
  if (name.uri.empty()) return name.local;
  declarations += fmt::format(" xmlns:{}=\"{}\"", prefix, name.uri);
  return fmt::format("{}:{}", prefix, name.local);
}

Element copy_of(const xml::Element& source) {
  Element element{.name = {std::string(source.uri()), std::string(source.local())},
                  .text_before = std::string(source.text_before()),
                  .final_text = std::string(source.final_text())};
  for (const xml::TreeAttribute& attribute : source.attributes()) {
    element.attributes[{std::string(attribute.uri), std::string(attribute.local)}] =
        attribute.value;
  }
  for (const xml::Element& child : source.children()) element.children.push_back(copy_of(child));
  return element;
}

void edit_children(std::vector<Element>& children, const Vocabulary& vocabulary, Choices& choices) {
  const auto place = [&](std::size_t count) {
    return children.begin() + static_cast<std::ptrdiff_t>(choices.below(count));
  };
  const std::size_t kind = children.empty() ? 0 : choices.below(5);
  if (kind == 0) {
    const Element added{choices.pick(vocabulary.elements)};
    children.insert(place(children.size() + 1), added);
  } else if (kind == 1) {
    children.erase(place(children.size()));
  } else if (kind == 2) {
    const Element copy = choices.pick(children);
    children.insert(place(children.size() + 1), copy);
  } else if (kind == 3) {
    const auto first = place(children.size());
    std::iter_swap(first, place(children.size()));
  } else {
    const std::string text = choices.pick(vocabulary.texts);
    place(children.size())->text_before = text;
  }
}

std::vector<Element> with_one_more_part(const Element& base, const Vocabulary& vocabulary) {
  std::vector<Element> larger;
  for (const ExpandedName& name : vocabulary.elements) {
    Element& next = larger.emplace_back(base);
    next.children.push_back({.name = name, .text_before = std::exchange(next.final_text, "")});
  }
  if (!base.final_text.empty()) return larger;
  for (const std::string& text : vocabulary.texts) {
    if (!text.empty()) larger.emplace_back(base).final_text = text;
    if (!base.children.empty()) continue;
    for (const ExpandedName& name : vocabulary.attributes) {
      if (base.attributes.empty() || base.attributes.rbegin()->first < name) {
        larger.emplace_back(base).attributes[name] = text;
      }
    }
  }
  return larger;
}

}  // namespace

std::string to_xml(const Element& root) {
  std::string attributes;
  const std::string tag = spell(root.name, "e", attributes);
  std::string prefix = "p";
  for (const auto& [name, value] : root.attributes) {
    const std::string spelled = spell(name, prefix += 'p', attributes);
    attributes += fmt::format(" {}=\"{}\"", spelled, xml::escape_attribute(value));
  }
  std::string content;
  for (const Element& child : root.children) {
    content += xml::escape_text(child.text_before) + to_xml(child);
  }
  return fmt::format("<{0}{1}>{2}{3}</{0}>", tag, attributes, content,
                     xml::escape_text(root.final_text));
}

Element parse_document(std::string_view xml) {
  Budget budget;
  const xml::Tree tree(xml::Source::borrowed(xml, "document"), xml::Resolver(), budget);
  return copy_of(tree.root());
}

void edit(Element& root, const Vocabulary& vocabulary, Choices& choices) {
  Element* target = &root;
  while (!target->children.empty() && choices.one_in(2)) {
    target = &target->children[choices.below(target->children.size())];
  }
  const std::string text = choices.pick(vocabulary.texts);
  switch (choices.below(8)) {
    case 0: target->final_text = text; break;
    case 1: target->attributes[choices.pick(vocabulary.attributes)] = text; break;
    case 2: target->attributes.erase(choices.pick(vocabulary.attributes)); break;
    case 3: target->name = choices.pick(vocabulary.elements); break;
    case 4:
      if (!target->attributes.empty())
        target->attributes[choices.pick(target->attributes).first] = text;
      break;
    default: edit_children(target->children, vocabulary, choices);
  }
}

std::vector<Element> enumerate_documents(const Vocabulary& vocabulary, const ExpandedName& root) {
  std::vector<Element> documents{{root}};
  for (const Element& small : with_one_more_part({root}, vocabulary)) {
    documents.push_back(small);
    for (Element& larger : with_one_more_part(small, vocabulary)) {
      documents.push_back(std::move(larger));
    }
  }
  return documents;
}

}  // namespace hedge::testing
