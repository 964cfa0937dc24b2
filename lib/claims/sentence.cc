#include "claims/sentence.h"

#include <fmt/core.h>

#include <algorithm>

namespace hedge::claims {
namespace {

using logic::FormulaId;
using word::LetterId;
using xpath::TreeNodeId;
using Kind = Part::Kind;

constexpr std::size_t kMostAttributes = 12;

}  // namespace

Sentence::Sentence(const Claim& claim, Budget& budget) : claim_(claim) {
  logic::VariableSet free_variables;
  for (const PatternId id : claim.patterns.ids()) {
    const Pattern& pattern = claim.patterns[id];
    if (!pattern.is_attribute) {
      if (!pattern.local.empty())
        letters_.insert(pattern.uri ? letters_.begin() : letters_.end(), pattern);
      continue;
    }
    if (attributes_.size() == kMostAttributes) {
      throw LimitReached(
          pattern.position, "too-many-attributes",
          fmt::format("a claim can speak of at most {} attributes", kMostAttributes));
    }
    attributes_.emplace_back(id, formulas_.add_variable({}, logic::Sort::kSet));
    free_variables.insert(attributes_.back().second);
  }
  letters_.emplace_back();
  word::Alphabet alphabet;
  for (std::size_t index = 0; index < letters_.size(); ++index) {
    alphabet.insert(formulas_.letters().intern(std::to_string(index)));
  }
  for (const Sort sort : claim.variables) {
    variables_.add(formulas_.add_variable(
        {}, sort == Sort::kSet ? logic::Sort::kSet : logic::Sort::kPosition));
  }
  IdVector<PartId, FormulaId> translated;
  for (const Part& part : claim.parts) {
    std::vector<FormulaId> operands;
    operands.reserve(part.operands.size());
    for (const PartId operand : part.operands) operands.push_back(translated[operand]);
    translated.add(translate(part, std::move(operands)));
  }
  tracks_.emplace(std::move(alphabet), std::move(free_variables));
  automaton_ =
      logic::compile(formulas_, translated[claim.top], logic::Structure::kTrees, *tracks_, budget);
}

FormulaId Sentence::translate(const Part& part, std::vector<FormulaId> operands) {
  const logic::VariableId first = part.first.valid() ? variables_[part.first] : logic::VariableId();
  const logic::VariableId second =
      part.second.valid() ? variables_[part.second] : logic::VariableId();
  switch (part.kind) {
    case Kind::kNot: return formulas_.negate(operands[0]);
    case Kind::kAnd: return formulas_.all_of(std::move(operands));
    case Kind::kOr: return formulas_.any_of(std::move(operands));
    case Kind::kIff: return formulas_.iff(operands[0], operands[1]);
    case Kind::kSome: return formulas_.exists(first, operands[0]);
    case Kind::kIs: return is(first, claim_.patterns[part.pattern]);
    case Kind::kHas: {
      const auto own = std::find_if(attributes_.begin(), attributes_.end(),
                                    [&](const auto& entry) { return entry.first == part.pattern; });
      return formulas_.in(first, own->second);
    }
    case Kind::kIn: return formulas_.in(first, second);
    case Kind::kSame: return formulas_.equal(first, second);
    case Kind::kBefore: return before(first, second);
    case Kind::kJustBefore: return formulas_.right_child(first, second);
    default: break;
  }
  const logic::VariableId eldest = formulas_.add_variable({}, logic::Sort::kPosition);
  const FormulaId leads_on =
      part.kind == Kind::kInside
          ? formulas_.less_or_equal(eldest, first)
          : formulas_.disjoin(formulas_.equal(eldest, first), before(eldest, first));
  return formulas_.exists(eldest,
                          formulas_.conjoin(formulas_.left_child(second, eldest), leads_on));
}

FormulaId Sentence::is(logic::VariableId element, const Pattern& pattern) {
  if (pattern.local.empty()) return logic::Formulas::truth();
  std::vector<FormulaId> options;
  for (std::size_t index = 0; index < letters_.size(); ++index) {
    if (letters_[index] == pattern || (!pattern.uri && letters_[index].local == pattern.local)) {
      options.push_back(formulas_.letter(LetterId(index), element));
    }
  }
  return formulas_.any_of(std::move(options));
}

// The way from `first` down to `second` never turns left.
FormulaId Sentence::before(logic::VariableId first, logic::VariableId second) {
  const logic::VariableId parent = formulas_.add_variable({}, logic::Sort::kPosition);
  const logic::VariableId child = formulas_.add_variable({}, logic::Sort::kPosition);
  const FormulaId is_turn =
      formulas_.all_of({formulas_.less_or_equal(first, parent), formulas_.left_child(parent, child),
                        formulas_.less_or_equal(child, second)});
  return formulas_.conjoin(
      formulas_.less(first, second),
      formulas_.negate(formulas_.exists(parent, formulas_.exists(child, is_turn))));
}

LetterId Sentence::letter_of(const ExpandedName& element) const {
  std::size_t index = 0;
  while (!letters_[index].matches(element)) ++index;
  return LetterId(index);
}

AttributeBits Sentence::bits_of(const ExpandedName& attribute) const {
  AttributeBits bits = 0;
  for (std::size_t index = 0; index < attributes_.size(); ++index) {
    if (claim_.patterns[attributes_[index].first].matches(attribute)) bits |= 1U << index;
  }
  return bits;
}

diagram::Valuation Sentence::encode(LetterId letter, AttributeBits present) const {
  diagram::Valuation bits = tracks_->encode(letter);
  for (std::size_t index = 0; index < attributes_.size(); ++index) {
    bits[tracks_->track_of(attributes_[index].second).index()] = (present >> index & 1U) != 0;
  }
  return bits;
}

bool Sentence::accepts(const xpath::Tree& tree) const {
  const std::size_t size = tree[xpath::Tree::kDocument].end.index();
  // Going backwards, what is known so far of the children and attributes of each node.
  IdVector<TreeNodeId, diagram::StateId> children(size, diagram::Automaton::initial());
  IdVector<TreeNodeId, AttributeBits> present(size);
  for (std::size_t index = size; index-- > 1;) {
    const TreeNodeId id(index);
    const xpath::TreeNode& node = tree[id];
    if (node.kind == xpath::NodeKind::kAttribute) present[node.parent] |= bits_of(node.name);
    if (node.kind != xpath::NodeKind::kElement) continue;
    children[node.parent] = automaton_->step({children[id], children[node.parent]},
                                             encode(letter_of(node.name), present[id]));
  }
  return automaton_->is_accepting(children[xpath::Tree::kDocument]);
}

}  // namespace hedge::claims
