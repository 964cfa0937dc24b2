// Checks unique, key and keyref as section 3.11 of XML Schema 1.0 defines them, in one pass.
//
// A path is matched backwards, against the innermost open elements. That gives its anchor: the
// element from which it would have to start. So an element costs the same however many scopes of
// one constraint are open around it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "validate/node_table.h"
#include "validate/open_elements.h"
#include "validate/reporter.h"
#include "validate/start_tag.h"

namespace hedge::validate {

// What a node offers a field.
struct FieldValue {
  TypedValue value;  // Has no type if the element is nil or invalid.
  bool has_simple_type = true;
  bool is_nillable = false;
};

class KeyChecker {
 public:
  KeyChecker(const schema::Schema& schema, Names& names, OpenElements& open, Reporter& reporter);
  ~KeyChecker();

  void start_document(Budget& budget);
  // If not, only elements that have constraints of their own matter.
  [[nodiscard]] bool is_active() const { return !active_.empty(); }

  // May mark the top element as kKeyed and as kField.
  void start_element(std::span<const schema::ConstraintId> constraints,
                     std::span<const TypedAttribute> attributes);
  // For an element that is marked kField, before end_element.
  void supply(const FieldValue& value);
  // For an element that is marked kKeyed.
  void end_element();

 private:
  struct NameTest;
  struct Path;
  struct Field;
  struct Target;
  struct Reference;
  struct Scope;
  struct Run;
  struct AwaitedField;
  struct Match;

  Run& run_of(schema::ConstraintId id);
  std::vector<Path> compile(const schema::KeyExpression& expression);
  [[nodiscard]] bool passes(const NameTest& test, NameId name) const;
  [[nodiscard]] bool ends_here(const Path& path) const;

  void open_scope(Run& run);
  void select(Run& run, const Path& path);
  void match_field(Run& run, std::size_t field, const Path& path,
                   std::span<const TypedAttribute> attributes);
  void offer(Run& run, std::size_t field_index, const Path& path, const TypedAttribute* attribute);
  void finish_target(Run& run);
  bool has_all_fields(const Run& run, const Target& target);
  void add_key(Run& run, const Target& target);
  void add_reference(Run& run, const Target& target, std::size_t scope_index);
  Match find_own(Run& key, std::size_t depth, std::string_view value);
  void resolve_references(Run& run);
  void pass_table_up(Run& run);

  const schema::Schema& schema_;
  Names& names_;
  OpenElements& open_;
  Reporter& reporter_;
  Budget* budget_ = nullptr;
  IdVector<schema::ConstraintId, std::unique_ptr<Run>> runs_;  // Made when first needed.
  std::vector<Run*> active_;
  std::vector<AwaitedField> awaited_;
  std::string key_;
};

}  // namespace hedge::validate
