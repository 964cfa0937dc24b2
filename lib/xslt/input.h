// The input schema as XPath sees it: every kind of node that a valid document can have.
//
// A form is a set of nodes with all that is below them. Its shape is one expression over forms, for
// the attributes and then the children, white space and comments included. The base forms are those
// of the schema. Tests cut them into narrower ones, such as "an item that has no price".
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "compare/builder.h"
#include "compare/writer.h"
#include "schema/namespaces.h"
#include "xslt/strings.h"
#include "xslt/stylesheet.h"
#include "xslt/words.h"

namespace hedge::xslt {

using FormId = Id<struct FormTag>;
using NamesId = Id<struct NamesTag>;
using compare::Regard;
using schema::NameClass;

// What may stand in a comment and in a processing instruction.
inline constexpr const char* kCommentPattern = R"((-?[^\-])*)";
inline constexpr const char* kInstructionPattern = R"(>*(\?*[^?>]>*)*\?*)";

enum class Kind : std::uint8_t {
  kRoot,
  kElement,
  kAttribute,
  kNamespace,
  kText,
  kComment,
  kInstruction,
};

constexpr LetterId letter_for(FormId form) { return LetterId(form.index()); }
constexpr FormId form_of(LetterId letter) { return FormId(letter.index()); }

struct Form {
  FormId base;
  Kind kind = Kind::kElement;
  NamesId names;
  TextSet value;  // Invalid for the root and for elements.
  ExprId shape = kEmptyWord;

  bool operator==(const Form&) const = default;
  [[nodiscard]] std::size_t hash() const { return Hash::of(base, names, value, shape); }
  [[nodiscard]] bool is_leaf() const { return value.valid(); }
};

// What the schema says of a base form.
struct Source {
  std::vector<FormId> parents;
  schema::ElementId element;
  compare::BodyId body;
  schema::AttributeId attribute;
  schema::TextId text;
  TextSet declared;  // The datatype of the rule for an attribute or text.
  // For the text of an element without child elements: what comments may cut it into.
  FormId piece;
  bool is_arbitrary = false;  // It stands for any node of its kind, in any document.
};

// The schema of the inputs, with what it takes to build documents of it.
class InputSchema {
 public:
  InputSchema(const schema::Schema& original, Regard xsi_type, Regard identity, Budget& budget);

  const schema::Schema& original;
  std::optional<schema::ExpandedSchema> expansion;  // Of a DTD.
  Regard xsi_type;
  compare::Vocabulary vocabulary;
  compare::Grammar grammar;
  compare::Builder builder;
  Strings strings;

  [[nodiscard]] compare::Spelling spelling() const {
    return {&original, expansion ? &*expansion : nullptr, {}};
  }
};

class Input {
 public:
  // `comments` is about processing instructions too.
  Input(InputSchema& schema, const std::vector<SpaceRule>& spaces, Regard comments, Words& words);

  InputSchema& schema() { return schema_; }
  [[nodiscard]] FormId root() const { return root_; }
  [[nodiscard]] FormId arbitrary(Kind kind) const { return arbitrary_.at(kind); }
  [[nodiscard]] IdRange<FormId> bases() const { return sources_.ids(); }
  [[nodiscard]] IdRange<FormId> forms() const { return forms_.ids(); }

  Form operator[](FormId id) const { return forms_[id]; }
  [[nodiscard]] const Source& source(FormId id) const { return sources_[forms_[id].base]; }
  [[nodiscard]] const NameClass& names(FormId id) const { return *names_[forms_[id].names]; }
  // The prefix, which only a DTD lays down.
  [[nodiscard]] std::optional<std::string> written_prefix(FormId id) const;
  [[nodiscard]] std::vector<FormId> children(FormId id) const;
  // Whether the form has no child element, and one text at most.
  bool is_simple(FormId id);
  TextSet string_value(FormId id);

  // Whether `shape` is too large to narrow the form to. Each test can multiply its size.
  [[nodiscard]] bool is_unwieldy(FormId id, ExprId shape) const;
  // Each gives an invalid id if no node is left.
  FormId with_shape(FormId id, ExprId shape);
  FormId with_value(FormId id, TextSet value);
  FormId with_names(FormId id, const NameClass& names);
  // For forms that contain each other: a copy of `id` whose shape is yet to be defined.
  FormId reserve(FormId id) { return forms_.add(Form(forms_[id])); }
  void define(FormId reserved, ExprId shape) { forms_[reserved].shape = shape; }

  // The least number of steps from each base form down to a node of `id`'s base form.
  const std::unordered_map<FormId, Count>& distances_to(FormId id);

 private:
  class Compiler;

  FormId narrow(FormId id, const Form& narrower);
  NamesId intern(const NameClass& names);
  TextSet string_value(FormId id, Count depth);

  InputSchema& schema_;
  Words& words_;
  IdVector<FormId, Form> forms_;
  IdVector<FormId, Source> sources_;
  std::unordered_map<Form, FormId, Hash> narrowed_;
  std::unordered_map<NameClass, NamesId, Hash> name_ids_;
  IdVector<NamesId, const NameClass*> names_;
  FormId root_;
  std::map<Kind, FormId> arbitrary_;
  std::unordered_map<FormId, TextSet> string_values_;
  std::unordered_map<FormId, std::unordered_map<FormId, Count>> distances_;
};

// The names that pass a test for a name.
NameClass names_passing(const NodeTest& test);

}  // namespace hedge::xslt
