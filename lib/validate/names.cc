#include "validate/names.h"

#include <algorithm>

namespace hedge::validate {
namespace {

// Finds a name without copying it.
struct NameView {
  std::string_view uri;
  std::string_view local;

  explicit operator ExpandedName() const { return {std::string(uri), std::string(local)}; }
  bool operator==(const ExpandedName& name) const { return local == name.local && uri == name.uri; }
  [[nodiscard]] std::size_t hash() const { return Hash::of(uri, local); }
};

}  // namespace

Names::Names(const schema::Schema& schema) : schema_(schema) {
  for (const schema::ElementId type : schema.elements.ids()) {
    const schema::NameClass& names = schema.elements[type].names;
    if (!names.is_finite()) {
      wildcards_.push_back(schema::to_letter(type));
      continue;
    }
    for (const ExpandedName& name : names.listed_names()) {
      listings_.emplace_back(Hash()(name.local), type);
    }
  }
  std::sort(listings_.begin(), listings_.end());
  listings_.erase(std::unique(listings_.begin(), listings_.end()), listings_.end());
}

void Names::start_document() {
  spelled_ = {};
  spellings_.clear();
  recent_.fill(&no_spelling_);
}

Spelling& Names::look_up(xml::Symbol local, xml::Symbol prefix, xml::Symbol uri) {
  const xml::Name written{local, prefix, uri};
  const auto [id, is_new] = spelled_.insert(Symbols(local, prefix, uri));
  if (is_new) {
    const bool is_literal = schema_.name_matching == schema::NameMatching::kLiteral;
    spellings_.push_back(
        {written, is_literal ? intern({}, written.qualified()) : intern(xml::view(uri), local)});
  }
  Spelling& spelling = spellings_[id.index()];
  recent_[slot_of(written)] = &spelling;
  return spelling;
}

NameId Names::intern(std::string_view uri, std::string_view local) {
  return names_.intern(NameView{uri, local});
}

std::vector<word::LetterId> Names::types_called(NameId name) const {
  const std::size_t hash = Hash()(names_[name].local);
  std::vector<word::LetterId> types;
  for (auto at = std::lower_bound(listings_.begin(), listings_.end(),
                                  Listing(hash, schema::ElementId(0)));
       at != listings_.end() && at->first == hash; ++at) {
    if (schema_.elements[at->second].names.contains(names_[name])) {
      types.push_back(schema::to_letter(at->second));
    }
  }
  return types;
}

std::vector<word::LetterId> Names::types_matching(NameId name) const {
  std::vector<word::LetterId> types = types_called(name);
  for (const word::LetterId type : wildcards_) {
    if (schema_.elements[schema::element_of(type)].names.contains(names_[name])) {
      types.push_back(type);
    }
  }
  std::sort(types.begin(), types.end());
  return types;
}

}  // namespace hedge::validate
