// The restrictions of section 7. Each pattern is judged once, from a summary of its operands, so a
// definition costs the same however often it is used.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "relaxng/grammar.h"

namespace hedge::relaxng {
namespace {

using schema::NameClass;

// Section 7.1: what may not occur inside what.
constexpr Kinds kNotInAttribute{Kind::kElement, Kind::kAttribute};
constexpr Kinds kNotInList{Kind::kList, Kind::kElement, Kind::kAttribute, Kind::kText,
                           Kind::kInterleave};
constexpr Kinds kNotInExcept{Kind::kAttribute, Kind::kElement,    Kind::kText,      Kind::kList,
                             Kind::kGroup,     Kind::kInterleave, Kind::kOneOrMore, Kind::kEmpty};
constexpr Kinds kNotInStart{Kind::kAttribute,  Kind::kData,      Kind::kValue,
                            Kind::kText,       Kind::kList,      Kind::kGroup,
                            Kind::kInterleave, Kind::kOneOrMore, Kind::kEmpty};

// Section 7.2, in its order.
enum class ContentType : std::uint8_t { kEmpty, kComplex, kSimple };

struct Summary {
  bool is_content = false;  // Whether it is used outside lists and exceptions.
  ContentType content_type = ContentType::kEmpty;
  PatternId group_with_attribute;  // One that occurs in it outside every repetition.
  PatternId unrepeated_wildcard;   // Likewise, an attribute with infinitely many names.
};

// The names that the operands of a group or interleave have used so far.
class ClaimedNames {
 public:
  explicit ClaimedNames(const Grammar& grammar) : grammar_(grammar) {
    Interner<NameId, ExpandedName> numbers;
    for (const NameClass& names : grammar.name_classes) {
      std::vector<NameId>& members = members_[members_.add({})];
      if (!names.is_finite()) continue;
      for (const ExpandedName& name : names.listed_names()) members.push_back(numbers.intern(name));
    }
    owners_.resize(numbers.size());
  }

  // A pattern that has claimed one of the names of `id`; invalid if there is none.
  [[nodiscard]] PatternId rival_of(PatternId id) const {
    for (const NameId name : members_of(id)) {
      if (owners_[name].valid()) return owners_[name];
    }
    const NameClass& names = grammar_.names_of(id);
    for (const PatternId other : names.is_finite() ? wildcards_ : all_) {
      if (names.overlaps(grammar_.names_of(other))) return other;
    }
    return {};
  }

  void claim(PatternId id) {
    all_.push_back(id);
    if (!grammar_.names_of(id).is_finite()) wildcards_.push_back(id);
    for (const NameId name : members_of(id)) owners_[name] = id;
  }

  void clear() {
    for (const PatternId id : all_) {
      for (const NameId name : members_of(id)) owners_[name] = {};
    }
    all_.clear();
    wildcards_.clear();
  }

 private:
  using NameId = Id<struct NameTag>;

  [[nodiscard]] const std::vector<NameId>& members_of(PatternId id) const {
    return members_[grammar_.patterns[id].names];
  }

  const Grammar& grammar_;
  IdVector<NamesId, std::vector<NameId>> members_;  // Empty for a wildcard.
  IdVector<NameId, PatternId> owners_;
  std::vector<PatternId> all_;
  std::vector<PatternId> wildcards_;
};

class RestrictionChecker {
 public:
  RestrictionChecker(const Grammar& grammar, Budget& budget, Diagnostics& diagnostics)
      : grammar_(grammar),
        diagnostics_(diagnostics),
        occurrences_(grammar, budget),
        claimed_(grammar),
        summaries_(grammar.patterns.size()) {}

  void run() {
    mark_content();
    for (const PatternId id : grammar_.order) check(id);
    for (const PatternId id : grammar_.order) {
      if (at(id).kind == Kind::kElement) check_wildcard_is_repeated(at(id).operands.front());
    }
    if (const PatternId found = first_occurrence(kNotInStart, grammar_.start); found.valid()) {
      diagnostics_.error(at(found).position, "start-not-element",
                         fmt::format("{} cannot be the start of a schema, which must be an "
                                     "element or a choice of elements",
                                     describe(found)));
    }
  }

 private:
  [[nodiscard]] const Pattern& at(PatternId id) const { return grammar_.patterns[id]; }

  [[nodiscard]] std::string describe(PatternId id) const {
    static constexpr auto kPhrases = std::to_array<std::string_view>(
        {"notAllowed", "an empty or optional pattern", "text", "a value", "a datatype", "a list",
         "attribute", "element", "a repetition", "a choice", "a group", "an interleave"});
    std::string phrase(kPhrases[static_cast<std::size_t>(at(id).kind)]);
    if (!at(id).names.valid()) return phrase;
    const NameClass& names = grammar_.names_of(id);
    return names.is_finite() ? fmt::format("{} {}", phrase, to_string(names))
                             : fmt::format("an {} with {}", phrase, to_string(names));
  }

  // Invalid if none of `kinds` occurs.
  [[nodiscard]] PatternId first_occurrence(Kinds kinds, PatternId within) const {
    const auto has_one = [&](PatternId id) { return at(id).occurring.meets(kinds); };
    if (!has_one(within)) return {};
    while (!kinds.has(at(within).kind)) {
      within = *std::find_if(at(within).operands.begin(), at(within).operands.end(), has_one);
    }
    return within;
  }

  void mark_content() {
    for (const PatternId id : grammar_.order) {
      if (at(id).names.valid()) summaries_[at(id).operands.front()].is_content = true;
    }
    std::for_each(grammar_.order.rbegin(), grammar_.order.rend(), [&](PatternId id) {
      if (!summaries_[id].is_content || !kOperators.has(at(id).kind)) return;
      for (const PatternId operand : at(id).operands) summaries_[operand].is_content = true;
    });
  }

  void check(PatternId id) {
    const Pattern& pattern = at(id);
    Summary& summary = summaries_[id];
    if (kOperators.has(pattern.kind)) summarize_operands(pattern, summary);
    switch (pattern.kind) {
      case Kind::kText:
      case Kind::kElement: summary.content_type = ContentType::kComplex; break;
      case Kind::kValue: summary.content_type = ContentType::kSimple; break;
      case Kind::kData:
        summary.content_type = ContentType::kSimple;
        forbid_inside(id, kNotInExcept, "the exception to a datatype");
        break;
      case Kind::kList:
        summary.content_type = ContentType::kSimple;
        forbid_inside(id, kNotInList, "a list");
        break;
      case Kind::kAttribute:
        if (!grammar_.names_of(id).is_finite()) summary.unrepeated_wildcard = id;
        forbid_inside(id, kNotInAttribute, "an attribute");
        break;
      case Kind::kOneOrMore: check_repetition(id); break;
      case Kind::kInterleave:
        check_distinct_names(id, Kind::kElement);
        check_single_text(id);
        [[fallthrough]];
      case Kind::kGroup:
        if (pattern.occurring.has(Kind::kAttribute)) summary.group_with_attribute = id;
        check_distinct_names(id, Kind::kAttribute);
        check_data_is_alone(id);
        break;
      default: break;
    }
  }

  void summarize_operands(const Pattern& pattern, Summary& summary) const {
    for (const PatternId operand : pattern.operands) {
      const Summary& inner = summaries_[operand];
      summary.content_type = std::max(summary.content_type, inner.content_type);
      // The smaller of a valid and an invalid id is the valid one.
      summary.group_with_attribute =
          std::min(summary.group_with_attribute, inner.group_with_attribute);
      summary.unrepeated_wildcard =
          std::min(summary.unrepeated_wildcard, inner.unrepeated_wildcard);
    }
  }

  void forbid_inside(PatternId outer, Kinds forbidden, std::string_view place) {
    if (at(outer).operands.empty()) return;
    const PatternId found = first_occurrence(forbidden, at(outer).operands.front());
    if (!found.valid()) return;
    conflict(outer, "prohibited-nesting",
             fmt::format("{} cannot contain {}", place, describe(found)), "that", found);
  }

  void check_repetition(PatternId id) {
    Summary& summary = summaries_[id];
    if (summary.group_with_attribute.valid()) {
      const PatternId attribute =
          first_occurrence({Kind::kAttribute}, summary.group_with_attribute);
      conflict(id, "repeated-attribute-group",
               fmt::format("{} that contains {} cannot be repeated",
                           describe(summary.group_with_attribute), describe(attribute)),
               "the attribute", attribute);
    }
    summary.group_with_attribute = summary.unrepeated_wildcard = {};
    if (summary.is_content && summary.content_type == ContentType::kSimple) {
      conflict(id, "data-sequence", "a datatype or value can be repeated only inside a list", "it",
               first_data(id));
      summary.content_type = ContentType::kEmpty;
    }
  }

  void check_data_is_alone(PatternId id) {
    Summary& summary = summaries_[id];
    if (!summary.is_content || summary.content_type != ContentType::kSimple) return;
    const std::vector<PatternId>& operands = at(id).operands;
    const auto is_child = [&](PatternId operand) {
      return summaries_[operand].content_type != ContentType::kEmpty;
    };
    if (std::count_if(operands.begin(), operands.end(), is_child) < 2) return;
    conflict(id, "data-sequence",
             "outside a list, a datatype or value cannot stand beside elements, text or other data",
             "it", first_data(id));
    summary.content_type = ContentType::kEmpty;
  }

  [[nodiscard]] PatternId first_data(PatternId within) const {
    return first_occurrence({Kind::kData, Kind::kValue, Kind::kList}, within);
  }

  void check_wildcard_is_repeated(PatternId content) {
    const PatternId wildcard = summaries_[content].unrepeated_wildcard;
    if (!wildcard.valid()) return;
    diagnostics_.error(at(wildcard).position, "unrepeated-wildcard",
                       describe(wildcard) + " must be inside oneOrMore or zeroOrMore");
  }

  [[nodiscard]] std::vector<PatternId> operands_with(Kind kind, PatternId id) const {
    std::vector<PatternId> found;
    for (const PatternId operand : at(id).operands) {
      if (at(operand).occurring.has(kind)) found.push_back(operand);
    }
    return found;
  }

  void check_single_text(PatternId interleave) {
    const std::vector<PatternId> operands = operands_with(Kind::kText, interleave);
    if (operands.size() < 2) return;
    conflict(interleave, "interleave-overlap",
             "text is allowed in more than one operand of an interleave", "one",
             first_occurrence({Kind::kText}, operands[1]));
  }

  void check_distinct_names(PatternId id, Kind kind) {
    const std::vector<PatternId> operands = operands_with(kind, id);
    if (operands.size() < 2) return;
    for (const PatternId operand : operands) {
      const std::vector<PatternId> members = occurrences_.of(kind, operand);
      for (const PatternId member : members) {
        const PatternId rival = claimed_.rival_of(member);
        if (rival.valid()) report_overlap(id, rival, member);
      }
      for (const PatternId member : members) claimed_.claim(member);
    }
    claimed_.clear();
  }

  // A pattern that conflicts with itself is used twice, and the fault is where that happens.
  void report_overlap(PatternId whole, PatternId first, PatternId second) {
    const bool is_attribute = at(first).kind == Kind::kAttribute;
    const std::string shared = to_string(grammar_.names_of(first) & grammar_.names_of(second));
    conflict(
        first == second ? whole : second,
        is_attribute ? "duplicate-attribute" : "interleave-overlap",
        is_attribute
            ? fmt::format("the attribute {} is allowed twice in one element", shared)
            : fmt::format("the element {} is allowed in two operands of an interleave", shared),
        first == second ? "its pattern" : "the other pattern", first);
  }

  void conflict(PatternId id, std::string rule, const std::string& message,
                std::string_view other_is, PatternId other) {
    report_conflict(diagnostics_, at(id).position, std::move(rule), message, other_is,
                    at(other).position);
  }

  const Grammar& grammar_;
  Diagnostics& diagnostics_;
  Occurrences occurrences_;
  ClaimedNames claimed_;
  IdVector<PatternId, Summary> summaries_;
};

}  // namespace

void check_restrictions(const Grammar& grammar, Budget& budget, Diagnostics& diagnostics) {
  RestrictionChecker(grammar, budget, diagnostics).run();
}

}  // namespace hedge::relaxng
