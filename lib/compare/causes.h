// The catalogue of breaking changes: the rule id and the sentence for each.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "base/count.h"
#include "base/diagnostic.h"
#include "base/names.h"
#include "datatype/description.h"
#include "schema/identity_constraint.h"

namespace hedge::compare {

struct Cause {
  std::string rule;
  std::string subject;
  // What besides `rule` and `subject` makes two causes the same. Baselines store it.
  std::string detail;
  // These two follow the names of the elements concerned, which `{}` stands for.
  std::string sentence;
  std::string allowance;
  SourcePosition old_position;  // If unknown, that of the element's content.
  SourcePosition new_position;
};

// `text` with the list of `elements` in place of `{}`.
std::string with_elements(std::string_view text, std::span<const std::string> elements);

// A name that a schema lists, or one that stands for all the others of a wildcard.
struct Named {
  enum class Kind : std::uint8_t { kListed, kWildcard };

  ExpandedName name;
  Kind kind = Kind::kListed;
};

namespace cause {

Cause root_removed(const Named& root);
Cause element_removed(const Named& element);
Cause child_removed(const Named& child);
Cause newly_declared(const Named& element);
Cause made_abstract();
Cause xsi_type_removed(const ExpandedName& type);

Cause max_lowered(const Named& child, Count was, Count now);
Cause min_raised(const Named& child, Count was, Count now);
// `after` and `before` are names of children, or empty for the start and the end.
Cause children_required(std::vector<std::string> expected, const std::string& after,
                        const std::string& before);
Cause child_misplaced(const std::string& child, const std::string& after);

Cause text_removed();
Cause blanks_removed();
Cause text_in_place_of_children();
Cause text_required(const datatype::Datatype& now);
Cause text_narrowed(const datatype::Datatype& was, const datatype::Datatype& now,
                    const datatype::Literal& witness);

Cause attribute_removed(const Named& attribute);
Cause attribute_required(const Named& attribute);
Cause attribute_narrowed(const Named& attribute, const datatype::Datatype& was,
                         const datatype::Datatype& now, const datatype::Literal& witness);
// A cause that holds only together with the attributes `others`, or without further ones.
Cause in_combination(Cause plain, std::span<const std::string> others);

// A cause about children that holds only together with the attributes `others`.
Cause given(Cause plain, std::span<const std::string> others);
// A cause that holds for an element whose `xsi:type` is `type`.
Cause with_xsi_type(Cause plain, const ExpandedName& type);

// For a whole tree, where no one place is at fault.
Cause tree_rejected();

// `holder` is the name of an attribute, or empty for text.
Cause made_id(const std::string& holder);
Cause second_id(const std::string& holder);
Cause id_removed(const std::string& holder);
Cause made_reference(const std::string& holder);
Cause made_entity(const std::string& holder);
Cause entity_removed(const std::string& entity);
Cause constraint_added(const schema::IdentityConstraint& constraint);

}  // namespace cause
}  // namespace hedge::compare
