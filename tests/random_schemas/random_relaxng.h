// Random RELAX NG grammars in the specification's simple syntax, with a matcher that shares no code
// with the product.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "random_schemas/dice.h"
#include "random_schemas/document.h"

namespace hedge::testing {

// A name class or a datatype: its compact syntax, and what that means.
template <class Member>
struct Primitive {
  std::string_view syntax;
  bool (*contains)(Member);
};
using Names = Primitive<const ExpandedName&>;
using Strings = Primitive<std::string_view>;

struct Pattern {
  enum class Kind : std::uint8_t {
    kEmpty,
    kNotAllowed,
    kText,
    kData,  // Or a value. It may have an operand to except.
    kList,
    kAttribute,
    kRef,
    kOneOrMore,
    kChoice,
    kGroup,
    kInterleave,
  };

  Kind kind = Kind::kEmpty;
  std::vector<Pattern> operands;
  const Names* names = nullptr;
  const Strings* strings = nullptr;
  std::size_t definition = 0;
};

struct Grammar {
  struct Definition {
    const Names* names;
    Pattern content;
  };

  Pattern start;
  std::vector<Definition> elements;
};

// It has attributes that depend on each other and on children, interleaves, data, and several
// types for one name. Now and then it breaks the restriction on interleaves.
Grammar random_grammar(Genome& genome);
const Vocabulary& relaxng_vocabulary();

std::string to_compact_syntax(const Grammar& grammar);
// A document that is often valid, and otherwise close to one that is.
Element likely_document(const Grammar& grammar, Choices& choices);

// Section 6 of the specification, by trying every split. Nothing if an element has more attributes
// and children than that can bear.
std::optional<bool> naive_match(const Grammar& grammar, const Element& root);

}  // namespace hedge::testing
