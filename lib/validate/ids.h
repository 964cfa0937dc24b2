// ID, IDREF and ENTITY: what such values mean beyond their syntax.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "datatype/datatype.h"
#include "validate/key_table.h"
#include "validate/reporter.h"
#include "validate/validator.h"

namespace hedge::validate {

// A value in the document, with the type that it turned out to have.
struct TypedValue {
  const datatype::Datatype* type = nullptr;  // Null if an error has left it without one.
  std::string_view text;
  const NamespaceScope* scope = nullptr;
};

// The value that stands in for an absent one.
TypedValue default_value(const datatype::Datatype* type, const schema::ValueConstraint& value);

// Whether `other`, which the type of `value` accepts, has the same value in that type.
bool is_same_value(const TypedValue& value, const TypedValue& other);

class IdChecker {
 public:
  // The place of a value within the top element: an index among its attributes, or kElement.
  using Where = std::size_t;
  static constexpr Where kElement = SIZE_MAX;

  IdChecker(const schema::Schema& schema, Identity identity, Reporter& reporter);

  // Whether the values of `type` need adding.
  [[nodiscard]] bool minds(const datatype::Datatype& type) const {
    return type.may_have_tokens() &&
           (checks_ids_ || (checks_entities_ && type.may_have(datatype::Role::kEntity)));
  }

  void start_document(const xml::Prolog& prolog);
  void add(const TypedValue& value, Where where);
  // For a value that has no type because of an error: references to it are no further errors.
  void excuse(std::string_view text);
  void end_document();

 private:
  struct Reference {
    std::string id;
    Place place;
  };

  [[nodiscard]] SourcePosition position_of(Where where) const;
  void define(std::string_view id, Where where);
  void check_entity(std::string_view name, Where where);

  const schema::Schema& schema_;
  Reporter& reporter_;
  bool checks_entities_;
  bool checks_ids_;
  const xml::Dtd* dtd_ = nullptr;
  KeyTable<Spot> ids_;
  KeyTable<Spot> excused_;
  std::vector<Reference> forward_references_;
  std::vector<datatype::Token> tokens_;
};

}  // namespace hedge::validate
