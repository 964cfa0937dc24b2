// Tells how two versions of a type differ.
#include <fmt/core.h>

#include <algorithm>

#include "base/unicode.h"
#include "base/wording.h"
#include "datatype/analysis.h"
#include "datatype/model.h"
#include "datatype/phrases.h"

namespace hedge::datatype {
namespace {

constexpr std::size_t kMostListed = 5;

using Texts = std::vector<std::string>;

// "is X, was Y", where an empty text stands for a facet that is absent.
std::string is_and_was(std::string_view subject, std::string_view before, std::string_view now) {
  if (before.empty()) return fmt::format("{} {} was added", subject, now);
  if (now.empty()) return fmt::format("{} {} was removed", subject, before);
  return fmt::format("{} is {}, was {}", subject, now, before);
}

std::string listed(std::string_view noun, const Texts& items, std::string_view participle) {
  return fmt::format("{}{} {} {} {}", noun, items.size() == 1 ? "" : "s",
                     list_of(items, "and", kMostListed), items.size() == 1 ? "was" : "were",
                     participle);
}

// The values of `type` that `other` rejects, also where they are spread over a union.
void add_lost_values(const Datatype& type, const Datatype& other, Texts& lost) {
  const Model& model = type.model();
  if (model.enumeration) {
    for (const Literal& value : *model.enumeration) {
      if (type.accepts(value.text, value.bindings) && !other.accepts(value.text, value.bindings)) {
        lost.push_back(quote_value(model, value));
      }
    }
  } else if (model.is_plain_union()) {
    for (const DatatypeRef& member : model.members) add_lost_values(*member, other, lost);
  }
}

// The members of a union that have no equal in `other`.
std::vector<DatatypeRef> lost_members(const Model& type, const Model& other) {
  std::vector<DatatypeRef> lost = type.members;
  std::erase_if(lost, [&](const DatatypeRef& member) {
    return std::any_of(other.members.begin(), other.members.end(),
                       [&](const DatatypeRef& kept) { return *kept == *member; });
  });
  return lost;
}

std::string kind_of(const Model& type) {
  if (type.variety != Variety::kAtomic && type.builtin.empty()) return expectation(type);
  if (type.white_space == WhiteSpace::kCollapseSpaces)
    return type.name.empty() ? expectation(type) : type.name;
  return "xs:" + std::string(type.builtin);
}

class Comparison {
 public:
  Comparison(const Datatype& before, const Datatype& now, const Literal* witness)
      : before_type_(before),
        now_type_(now),
        before_(before.model()),
        now_(now.model()),
        witness_(witness) {}

  std::string sentence() && {
    compare_values();
    if (before_.variety == now_.variety) {
      compare_kinds();
      compare_facets();
      compare_members();
    }
    if (changes_.empty()) {
      const std::string was = expectation(before_);
      const std::string is = expectation(now_);
      if (was != is) return fmt::format("the value must now be {}, was {}", is, was);
      return before_type_ == now_type_ ? "the type is the same" : "the type is defined differently";
    }
    const Fault fault =
        witness_ == nullptr ? Fault::kNone : find_fault(now_, witness_->text, witness_->bindings);
    const auto is_cause = [&](const Change& change) { return change.fault == fault; };
    const bool has_cause =
        fault != Fault::kNone && std::any_of(changes_.begin(), changes_.end(), is_cause);
    std::string text;
    for (const Change& change : changes_) {
      if (!has_cause || is_cause(change)) text += (text.empty() ? "" : "; ") + change.text;
    }
    return text;
  }

 private:
  // With the way in which it could make a text fail.
  struct Change {
    Fault fault;
    std::string text;
  };

  void note(Fault fault, std::string_view subject, const std::string& before,
            const std::string& now) {
    if (before != now) changes_.push_back({fault, is_and_was(subject, before, now)});
  }

  void compare_kinds() {
    if (before_.builtin != now_.builtin) {
      note(Fault::kSyntax, "the type", kind_of(before_), kind_of(now_));
    } else {
      note(Fault::kNone, "whiteSpace", std::string(to_string(before_.white_space)),
           std::string(to_string(now_.white_space)));
    }
  }

  void compare_values() {
    const Fault fault = now_.enumeration ? Fault::kEnumeration : Fault::kNoMember;
    const bool is_listing = now_.enumeration || now_.is_plain_union();
    Texts removed;
    Texts added;
    if (is_listing) add_lost_values(before_type_, now_type_, removed);
    if (before_.enumeration || before_.is_plain_union())
      add_lost_values(now_type_, before_type_, added);
    if (!removed.empty()) changes_.push_back({fault, listed("value", removed, "removed")});
    if (!added.empty()) changes_.push_back({Fault::kNone, listed("value", added, "added")});
    if (before_.variety != now_.variety) return;
    if (now_.enumeration && !before_.enumeration) {
      changes_.push_back({fault, "the value must now be " + expectation(now_)});
    } else if (before_.enumeration && !now_.enumeration) {
      changes_.push_back({Fault::kNone, "the enumeration was removed"});
    }
  }

  void compare_facet(Fault fault, FacetKind kind) {
    const auto value = [&](const Model& type) {
      Texts values;
      for (const Facet& facet : type.facets) {
        if (facet.kind != kind) continue;
        values.push_back(kind == FacetKind::kPattern ? quote(facet.value) : facet.value);
      }
      return list_of(values, "and");
    };
    note(fault, to_string(kind), value(before_), value(now_));
  }

  void compare_bounds(Fault fault, const std::optional<Bound>& before,
                      const std::optional<Bound>& now) {
    // The bounds of built-in types go without saying.
    const bool was_given = before && before_.find(before->kind) != nullptr;
    const bool is_given = now && now_.find(now->kind) != nullptr;
    if (was_given && is_given && before->kind != now->kind) {
      changes_.push_back({fault, fmt::format("{} {} replaces {} {}", to_string(now->kind),
                                             now->text, to_string(before->kind), before->text)});
    } else if (is_given) {
      compare_facet(fault, now->kind);
    } else if (was_given) {
      compare_facet(fault, before->kind);
    }
  }

  void compare_facets() {
    const bool too_short = witness_ != nullptr &&
                           find_fault(now_, witness_->text, witness_->bindings) == Fault::kTooShort;
    compare_facet(too_short ? Fault::kTooShort : Fault::kTooLong, FacetKind::kLength);
    compare_facet(Fault::kTooShort, FacetKind::kMinLength);
    compare_facet(Fault::kTooLong, FacetKind::kMaxLength);
    compare_facet(Fault::kPattern, FacetKind::kPattern);
    compare_bounds(Fault::kTooLow, before_.lower, now_.lower);
    compare_bounds(Fault::kTooHigh, before_.upper, now_.upper);
    compare_facet(Fault::kTotalDigits, FacetKind::kTotalDigits);
    compare_facet(Fault::kFractionDigits, FacetKind::kFractionDigits);
  }

  void compare_members() {
    if (now_.variety == Variety::kList && *before_.members[0] != *now_.members[0]) {
      changes_.push_back({Fault::kItem, "for the items, " + describe_change(*before_.members[0],
                                                                            *now_.members[0])});
    }
    if (now_.variety != Variety::kUnion) return;
    std::vector<DatatypeRef> removed = lost_members(before_, now_);
    std::vector<DatatypeRef> added = lost_members(now_, before_);
    for (std::vector<DatatypeRef>* members : {&removed, &added}) {
      std::erase_if(*members,
                    [](auto& member) { return member->description().enumeration.has_value(); });
    }
    if (removed.size() == 1 && added.size() == 1) {
      changes_.push_back({Fault::kNoMember, describe_change(*removed[0], *added[0], witness_)});
      return;
    }
    for (const DatatypeRef& member : removed) {
      changes_.push_back({Fault::kNoMember, "the value can no longer be " + member->expectation()});
    }
    for (const DatatypeRef& member : added) {
      changes_.push_back({Fault::kNone, "the value can now be " + member->expectation()});
    }
  }

  const Datatype& before_type_;
  const Datatype& now_type_;
  const Model& before_;
  const Model& now_;
  const Literal* witness_;
  std::vector<Change> changes_;
};

}  // namespace

std::string describe_change(const Datatype& before, const Datatype& now, const Literal* witness) {
  return Comparison(before, now, witness).sentence();
}

}  // namespace hedge::datatype
