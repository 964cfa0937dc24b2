// Builds valid inputs that have certain nodes, in the hope that they make a stylesheet fail.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <random>
#include <string>
#include <unordered_map>
#include <vector>

#include "compare/document.h"
#include "word/cheapest.h"
#include "xslt/input.h"

namespace hedge::xslt {

using WishId = Id<struct WishTag>;

// A node that the input should have, somewhere within that of the wish `parent`.
struct Wish {
  FormId form;
  WishId parent;
  bool is_parent = false;  // It is the parent's node itself, narrowed.
};

struct Recipe {
  IdVector<WishId, Wish> wishes;  // The first is the root node. Each comes after its parent.
  WishId focus{0};
  std::vector<datatype::Literal> values;  // To be used within the focus, where they fit.
};

// How far an input strays from the smallest that follows its recipe.
struct Variation {
  std::size_t extra_nodes = 0;
  bool is_indented = true;
  // A value that does not fit may have been joined from several, so a part of it is tried.
  bool cuts_values = false;
};

class InputMaker {
 public:
  InputMaker(Input& input, Words& words);

  // A wish that cannot be met is left out. The document is valid unless an identity constraint or a
  // loose bound gets in the way. It depends only on the calls so far.
  std::string make(const Recipe& recipe, const Variation& variation);

 private:
  class Attempt;

  Count cost_of(FormId form) { return cheapest_.cost(words_.letter(letter_for(form))); }

  // The longest part of `text`, near one of its ends, that is in `set`; empty if there is none.
  const std::string& part_in(TextSet set, const std::string& text);

  Input& input_;
  Words& words_;
  word::CheapestWords cheapest_;
  IdVector<FormId, std::vector<FormId>> variants_;  // Of each base form.
  std::map<std::pair<TextSet, std::string>, std::string> parts_;
  std::mt19937_64 random_{1};
};

}  // namespace hedge::xslt
