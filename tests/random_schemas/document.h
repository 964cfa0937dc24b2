// Small documents as values, to be enumerated, edited at random and printed.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "base/names.h"
#include "support/property.h"

namespace hedge::testing {

struct Element {
  ExpandedName name;
  std::map<ExpandedName, std::string> attributes;
  std::vector<Element> children;
  std::string text_before;  // In its parent.
  std::string final_text;   // Before its end tag.
};

// What documents are made of.
struct Vocabulary {
  std::vector<ExpandedName> elements;
  std::vector<ExpandedName> attributes;
  std::vector<std::string> texts;
};

std::string to_xml(const Element& root);
Element parse_document(std::string_view xml);

// Adds, removes, renames, swaps or rewrites one thing.
void edit(Element& root, const Vocabulary& vocabulary, Choices& choices);

// Every document that has, besides its root, at most two empty children, attributes and texts.
std::vector<Element> enumerate_documents(const Vocabulary& vocabulary, const ExpandedName& root);

}  // namespace hedge::testing
