// A cursor is how far the output schema has got in judging one element's content, or one
// attribute's value, while that is being written from left to right.
//
// Texts that come to stand side by side become one. Such a text is taken to be wrong for every
// datatype but the set of all strings, which errs on the side of a failure that is then not
// confirmed.
#pragma once

#include <map>
#include <unordered_map>
#include <vector>

#include "compare/grammar.h"

namespace hedge::typecheck {

using CursorId = Id<struct CursorTag>;
using TypeSetId = Id<struct TypeSetTag>;
using TypeSet = SortedSet<schema::ElementId>;

// Nothing that follows can make the content valid.
inline constexpr CursorId kFailed{0};

class Cursors {
 public:
  explicit Cursors(compare::Grammar& output);

  // `model` has no attribute letters.
  CursorId start_content(word::ExprId model, schema::Blanks blanks);
  // It passes over elements, and never becomes kFailed.
  CursorId start_value(compare::TypeId type);

  CursorId after_text(CursorId id, compare::LiteralId text);
  // After an element that is valid under exactly these of the types that could come next.
  CursorId after_element(CursorId id, TypeSetId types);
  // The types for an element of that name that could come next. They stay valid.
  const TypeSet& expected(CursorId id, compare::NameId name);

  bool can_end(CursorId id);
  [[nodiscard]] bool is_value(CursorId id) const { return !cursors_[id].model.valid(); }
  [[nodiscard]] bool has_text(CursorId id) const { return cursors_[id].run != Run::kNone; }
  // The type of a text that would be the whole content or value; invalid if none can be.
  [[nodiscard]] compare::TypeId type_of_whole(CursorId id) const;
  // Adds types such that a text which fewer of them accept is at least as bad for the cursor.
  void add_rivals(CursorId id, std::vector<compare::TypeId>& rivals);

  TypeSetId intern(TypeSet types) { return type_sets_.intern(std::move(types)); }
  [[nodiscard]] const TypeSet& types(TypeSetId id) const { return type_sets_[id]; }

  [[nodiscard]] compare::TypeId nonblank_type() const { return nonblank_; }

 private:
  // The text since the last element. Only a value tells an empty text from none.
  enum class Run : std::uint8_t { kNone, kEmpty, kBlank, kNonblank };
  struct Cursor {
    word::ExprId model;     // Before the run. Invalid for a value.
    compare::TypeId whole;  // Invalid once there is an element.
    Run run = Run::kNone;
    bool is_whole_valid = false;
    bool allows_any_blanks = false;

    bool operator==(const Cursor&) const = default;
    [[nodiscard]] std::size_t hash() const { return Hash::of(model, whole, run, is_whole_valid); }
  };

  word::ExprId model_after_run(CursorId id);

  compare::Grammar& output_;
  compare::Vocabulary& vocabulary_;
  compare::TypeId empty_;
  compare::TypeId blank_;
  compare::TypeId nonblank_;
  Interner<CursorId, Cursor> cursors_;
  Interner<TypeSetId, TypeSet> type_sets_;
  std::unordered_map<std::pair<CursorId, TypeSetId>, CursorId, Hash> after_element_;
  std::unordered_map<std::pair<CursorId, compare::NameId>, TypeSet, Hash> expected_;
  std::map<word::ExprId, bool> needs_text_;
};

}  // namespace hedge::typecheck
