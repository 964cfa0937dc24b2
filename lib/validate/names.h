// Turns the names in documents into small numbers, which keep their meaning from one document to
// the next and so can label the edges of the automaton.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "base/interner.h"
#include "base/names.h"
#include "schema/schema.h"
#include "xml/events.h"

namespace hedge::validate {

using NameId = Id<struct NameTag>;

// Elements are numbered from 1 in document order; the document itself is 0.
using Serial = std::uint64_t;

// How many children of one name an element has had so far.
struct SiblingCount {
  Serial parent = UINT64_MAX;
  std::size_t parent_depth = SIZE_MAX;
  Count count = 0;
};

// A name as the current document writes it.
struct Spelling {
  xml::Name written;
  NameId name;
  SiblingCount siblings;
};

class Names {
 public:
  explicit Names(const schema::Schema& schema);

  // Forgets the spellings, whose symbols died with the last parse.
  void start_document();

  // Null if it has to be looked up.
  Spelling* recent_spelling(const xml::Name& written) {
    Spelling* const recent = recent_[slot_of(written)];
    const bool is_same = recent->written.local == written.local &&
                         recent->written.uri == written.uri &&
                         recent->written.prefix == written.prefix;
    return is_same ? recent : nullptr;
  }
  Spelling& spelling_of(const xml::Name& written) {
    if (Spelling* const recent = recent_spelling(written)) [[likely]] {
      return *recent;
    }
    return look_up(written.local, written.prefix, written.uri);
  }

  NameId intern(std::string_view uri, std::string_view local);
  NameId intern(const ExpandedName& name) { return intern(name.uri, name.local); }
  // Valid until the next name is interned.
  const ExpandedName& operator[](NameId name) const { return names_[name]; }
  [[nodiscard]] std::size_t size() const { return names_.size(); }

  // The element types that spell the name out, as sorted letters.
  [[nodiscard]] std::vector<word::LetterId> types_called(NameId name) const;
  // Those and the wildcards that match it.
  [[nodiscard]] std::vector<word::LetterId> types_matching(NameId name) const;
  [[nodiscard]] const std::vector<word::LetterId>& wildcards() const { return wildcards_; }

 private:
  using SpellingId = Id<struct SpellingTag>;
  using Symbols = std::tuple<const void*, const void*, const void*>;
  using Listing = std::pair<std::size_t, schema::ElementId>;  // By the hash of the local name.
  static constexpr unsigned kSlotBits = 9;

  static std::size_t slot_of(const xml::Name& written) {
    constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
    return reinterpret_cast<std::uintptr_t>(written.local) * kGoldenRatio >> (64 - kSlotBits);
  }
  // Takes the name in parts, so that callers can keep it in registers.
  Spelling& look_up(xml::Symbol local, xml::Symbol prefix, xml::Symbol uri);

  const schema::Schema& schema_;
  Interner<NameId, ExpandedName> names_;
  std::vector<Listing> listings_;  // Sorted.
  std::vector<word::LetterId> wildcards_;

  Interner<SpellingId, Symbols> spelled_;
  std::deque<Spelling> spellings_;  // By SpellingId.
  Spelling no_spelling_;
  std::array<Spelling*, std::size_t{1} << kSlotBits> recent_{};
};

}  // namespace hedge::validate
