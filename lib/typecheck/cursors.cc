#include "typecheck/cursors.h"

#include "base/unicode.h"
#include "datatype/build.h"

namespace hedge::typecheck {

using compare::TypeId;
using word::ExprId;
using word::LetterId;

Cursors::Cursors(compare::Grammar& output)
    : output_(output),
      vocabulary_(output.vocabulary()),
      empty_(vocabulary_.intern(datatype::empty_string())),
      blank_(vocabulary_.intern(datatype::blank_strings())),
      nonblank_(
          vocabulary_.intern(datatype::except(datatype::any_string(), datatype::blank_strings()))) {
  cursors_.intern({word::kNothing});
}

CursorId Cursors::start_content(ExprId model, schema::Blanks blanks) {
  if (model == word::kNothing) return kFailed;
  const TypeId whole = output_.bare_text(model, blanks).allowed;
  return cursors_.intern({model, whole, Run::kNone, vocabulary_.type(whole)->accepts(""),
                          blanks == schema::Blanks::kIgnored && output_.store().nullable(model)});
}

CursorId Cursors::start_value(TypeId type) {
  return cursors_.intern({{}, type, Run::kNone, vocabulary_.type(type)->accepts("")});
}

CursorId Cursors::after_text(CursorId id, compare::LiteralId text) {
  const std::string& characters = vocabulary_.literal(text).text;
  if (id == kFailed || (characters.empty() && !is_value(id))) return id;
  Cursor cursor = cursors_[id];
  const bool is_first = cursor.run <= Run::kEmpty;
  cursor.run = std::max(cursor.run, characters.empty()     ? Run::kEmpty
                                    : is_blank(characters) ? Run::kBlank
                                                           : Run::kNonblank);
  if (cursor.whole.valid() && !characters.empty()) {
    cursor.is_whole_valid = is_first ? vocabulary_.accepts(cursor.whole, text)
                                     : vocabulary_.type(cursor.whole)->accepts_everything() ||
                                           (cursor.run == Run::kBlank && cursor.allows_any_blanks);
  }
  return cursors_.intern(cursor);
}

ExprId Cursors::model_after_run(CursorId id) {
  if (cursors_[id].run != Run::kNonblank) return cursors_[id].model;
  const auto takes_any_text = [this](LetterId letter) {
    return output_.rule(schema::text_of(letter)).type->accepts_everything();
  };
  return output_.derivatives().derive(cursors_[id].model, {takes_any_text, schema::kTextLetters});
}

CursorId Cursors::after_element(CursorId id, TypeSetId types) {
  if (is_value(id)) return id;
  const auto [entry, is_new] = after_element_.try_emplace({id, types});
  if (!is_new) return entry->second;
  const auto is_among = [&](LetterId letter) {
    return type_sets_[types].contains(schema::element_of(letter));
  };
  const ExprId rest =
      output_.derivatives().derive(model_after_run(id), {is_among, schema::kElementLetters});
  return entry->second = cursors_.intern({rest});
}

const TypeSet& Cursors::expected(CursorId id, compare::NameId name) {
  const auto [entry, is_new] = expected_.try_emplace({id, name});
  if (is_new && !is_value(id)) {
    for (const LetterId letter :
         output_.derivatives().first_letters(model_after_run(id), output_.children_called(name))) {
      entry->second.insert(schema::element_of(letter));
    }
  }
  return entry->second;
}

bool Cursors::can_end(CursorId id) {
  return cursors_[id].whole.valid() ? cursors_[id].is_whole_valid
                                    : output_.store().nullable(model_after_run(id));
}

TypeId Cursors::type_of_whole(CursorId id) const {
  return cursors_[id].run <= Run::kEmpty ? cursors_[id].whole : TypeId();
}

void Cursors::add_rivals(CursorId id, std::vector<TypeId>& rivals) {
  if (id == kFailed) return;
  rivals.insert(rivals.end(), {empty_, blank_});
  if (type_of_whole(id).valid()) rivals.push_back(type_of_whole(id));
  // Only a model that demands text beside an element is harder on blanks than on other text.
  const ExprId model = cursors_[id].model;
  if (is_value(id) || (output_.store().signature(model) & schema::kElementLetters) == 0) return;
  const auto [entry, is_new] = needs_text_.try_emplace(model);
  if (is_new) {
    entry->second =
        output_.without(model, schema::kTextLetters) !=
        output_.replace(model, schema::kTextLetters, [](LetterId) { return word::kEmptyWord; });
  }
  if (entry->second) rivals.push_back(nonblank_);
}

}  // namespace hedge::typecheck
