// Both questions are answered for every link, in terms of its context node's branches: the base
// forms of its attributes and children, and the node itself. Instructions that take different
// branches cannot read the same node.

#include "xslt/flow.h"

#include <algorithm>
#include <bitset>
#include <unordered_map>

namespace hedge::xslt {
namespace {

using Branches = SortedSet<FormId>;
constexpr FormId kItself;

// A link, and whether it is inside a site, so that its texts count.
using Place = std::pair<LinkId, bool>;

// A value for each place below a scope, which grows until nothing changes.
template <class Summary>
class Fixpoint {
 public:
  // The value so far.
  Summary at(const Place& place) {
    const PlaceId id = places_.intern(place);
    has_changed_ |= id.index() == values_.size();
    return values_.grow_to(id);
  }

  template <class Summarize>
  void settle(Budget& budget, const Summarize& summarize) {
    while (std::exchange(has_changed_, false)) {
      const auto update = [&](PlaceId id) {
        budget.tick();
        const Summary value = summarize(Place(places_[id]));
        has_changed_ |= !(value == values_[id]);
        values_[id] = value;
      };
      for (std::size_t index = places_.size(); index-- > 0;) update(PlaceId(index));
      for (; updated_ < places_.size(); ++updated_) update(PlaceId(updated_));
    }
  }

 private:
  using PlaceId = Id<struct PlaceTag>;

  Interner<PlaceId, Place> places_;
  IdVector<PlaceId, Summary> values_;
  std::size_t updated_ = 0;
  bool has_changed_ = false;
};

// What may be read.
struct Footprint {
  // Holders may share a bit, which can only cause a needless doubt.
  static constexpr std::size_t kBits = 512;

  std::bitset<kBits> holders;
  Branches branches;

  bool operator==(const Footprint&) const = default;
  [[nodiscard]] bool meets(const Footprint& other) const {
    return (holders & other.holders).any() && branches.intersects(other.branches);
  }
  void add(const Footprint& other) {
    holders |= other.holders;
    if (!other.branches.is_subset_of(branches)) branches = branches | other.branches;
  }
};

class SpreadFinder {
 public:
  SpreadFinder(Outputs& outputs, const Sites& sites) : outputs_(outputs), sites_(sites) {}

  Spread run(PartId scope) {
    const ExprId top = outputs_.words.letter(terminal(scope));
    of(top, false);
    links_.settle(outputs_.words.budget(), [this](const Place& place) { return summarize(place); });
    done_.clear();
    of(top, false);
    return spread_;
  }

 private:
  void note(Spread spread) { spread_ = std::max(spread_, spread); }

  Footprint itself(NodeId node) {
    Footprint own{{}, {kItself}};
    own.holders.set(bits_.intern(outputs_.evaluator.form(node).base).index() % Footprint::kBits);
    return own;
  }

  Footprint of_letter(LetterId letter, bool is_inside) {
    if (is_unknown(letter)) return links_.at({id_of<LinkId>(letter), is_inside});
    const Part& part = outputs_.part(letter);
    if (part.kind == Kind::kText) {
      return is_inside && part.reading != Reading::kNone ? itself(part.origin.node) : Footprint();
    }
    const auto site = sites_.find(id_of<PartId>(letter));
    if (site != sites_.end() && site->second.copies_own_text) return itself(part.origin.node);
    return of(part.content, site != sites_.end());
  }

  Footprint of(ExprId expr, bool is_inside) {
    const word::Op op = outputs_.words.op(expr);
    if (op == word::Op::kLetter) return of_letter(outputs_.words.letter_of(expr), is_inside);
    if (const auto known = done_.find({expr, is_inside}); known != done_.end())
      return known->second;
    Footprint all;
    for (const ExprId part : outputs_.words.parts(expr)) {
      const Footprint own = of(part, is_inside);
      if (op == word::Op::kSequence && all.meets(own)) note(Spread::kOften);
      if (op == word::Op::kRepeat && outputs_.words.bounds(expr).max > 1 && own.holders.any()) {
        note(Spread::kOften);
      }
      all.add(own);
    }
    return done_[{expr, is_inside}] = all;
  }

  Footprint summarize(const Place& place) {
    const Link& link = outputs_.links[place.first];
    done_.clear();
    if (link.role != Link::Role::kVisit) return of(link.definition, place.second);
    const Terms& terms = outputs_.sheet.terms;
    const bool is_flat = terms.takes_one_step(link.select);
    Footprint inner;
    for (const LetterId letter : outputs_.words.letters(link.definition)) {
      Footprint own = of_letter(letter, place.second);
      if (is_flat && own.holders.any()) {
        own.branches = {
            outputs_.evaluator.form(outputs_.links[id_of<LinkId>(letter)].origin.node).base};
      }
      inner.add(own);
    }
    if (inner.holders.none() || is_flat || terms.stays(link.select)) return inner;
    if (!terms[link.select].traits.is_downward) note(Spread::kAstray);
    if (may_nest(link.select) && reaches_far(inner.branches)) note(Spread::kOften);
    const FormId form = outputs_.evaluator[link.origin.node].form;
    inner.branches = {};
    for (const FormId own : outputs_.evaluator.touched(link.select, form))
      inner.branches.insert(outputs_.input[own].base);
    if (may_nest(link.select)) inner.branches.insert(kItself);
    return inner;
  }

  // Whether one selected node may lie within another.
  [[nodiscard]] bool may_nest(TermId path) const {
    const Terms& terms = outputs_.sheet.terms;
    while (terms[path].op == Op::kStep && terms[path].axis != Axis::kDescendantOrSelf) {
      path = terms[path].next;
    }
    return path != Terms::kSelf && !terms.takes_one_step(path);
  }

  // Whether a node that is read for one selected node may be read for another inside it.
  [[nodiscard]] bool reaches_far(const Branches& branches) const {
    if (branches.contains(kItself)) return branches.size() > 1;
    return std::any_of(branches.begin(), branches.end(),
                       [&](FormId own) { return !outputs_.input[own].is_leaf(); });
  }

  Outputs& outputs_;
  const Sites& sites_;
  Fixpoint<Footprint> links_;
  Interner<Id<struct BitTag>, FormId> bits_;
  std::map<std::pair<ExprId, bool>, Footprint> done_;
  Spread spread_ = Spread::kOnce;
};

// Works out the branches in which a holder may be left unread. It starts from none, which is right
// for a stylesheet that ends.
class CoverFinder {
 public:
  CoverFinder(Outputs& outputs, const Sites& sites, const SortedSet<FormId>& holders)
      : outputs_(outputs),
        sites_(sites),
        holders_(holders),
        holds_(outputs.input.bases().end().at) {
    std::vector<FormId> pending = holders.values();
    while (!pending.empty()) {
      const FormId next = pending.back();
      pending.pop_back();
      if (holds_[next]) continue;
      holds_[next] = true;
      for (const FormId parent : outputs.input.source(next).parents) pending.push_back(parent);
    }
  }

  bool run(PartId scope) {
    const auto at_top = [&] {
      return missing(outputs_.words.letter(terminal(scope)), outputs_.parts[scope].origin.node,
                     false);
    };
    at_top();
    links_.settle(outputs_.words.budget(), [this](const Place& place) { return summarize(place); });
    return at_top().empty();
  }

 private:
  const Branches& holding(FormId form) {
    const auto [entry, is_new] = holding_.try_emplace(form);
    if (!is_new) return entry->second;
    std::vector<FormId> found;
    if (holders_.contains(outputs_.input[form].base)) found.push_back(kItself);
    for (const FormId child : outputs_.input.children(form)) {
      if (holds_[outputs_.input[child].base]) found.push_back(outputs_.input[child].base);
    }
    return entry->second = Branches(std::move(found));
  }
  const Branches& holding(NodeId node) { return holding(outputs_.evaluator[node].form); }

  Branches missing(ExprId top, NodeId node, bool is_top_inside) {
    const Branches& all = holding(node);
    std::map<std::pair<ExprId, bool>, Branches> done;
    const std::function<Branches(ExprId, bool)> of = [&](ExprId expr, bool is_inside) -> Branches {
      const word::Op op = outputs_.words.op(expr);
      if (op == word::Op::kNothing || all.empty()) return {};
      if (outputs_.words.nullable(expr)) return all;
      if (const auto known = done.find({expr, is_inside}); known != done.end())
        return known->second;
      Branches found = op == word::Op::kChoice ? Branches() : all;
      for (const ExprId part : outputs_.words.parts(expr)) {
        found = op == word::Op::kChoice ? found | of(part, is_inside) : found & of(part, is_inside);
      }
      if (op != word::Op::kLetter) return done[{expr, is_inside}] = found;
      const LetterId letter = outputs_.words.letter_of(expr);
      if (is_unknown(letter)) return all & links_.at({id_of<LinkId>(letter), is_inside});
      const Part& part = outputs_.part(letter);
      const auto site = sites_.find(id_of<PartId>(letter));
      const bool reads = site != sites_.end() ? site->second.copies_own_text
                                              : is_inside && part.reading != Reading::kNone;
      return reads ? all - Branches{kItself} : of(part.content, site != sites_.end());
    };
    return of(top, is_top_inside);
  }

  bool surely_passes(const Term& step, FormId form) {
    Terms& terms = outputs_.sheet.terms;
    std::vector<TermId> tests{terms.make({.op = Op::kIs, .axis = step.axis, .test = step.test})};
    tests.insert(tests.end(), step.operands.begin(), step.operands.end());
    return outputs_.evaluator.split(terms.join(Op::kAnd, tests), outputs_.evaluator.node(form))
        .no.empty();
  }

  // Whether `path` selects every holder in a branch of a node, or an ancestor of it.
  bool takes(TermId path, FormId branch) {
    const Term& term = outputs_.sheet.terms[path];
    if (term.op == Op::kUnion) {
      return std::any_of(term.operands.begin(), term.operands.end(),
                         [&](TermId own) { return takes(own, branch); });
    }
    return branch.valid() && (term.is_step(Axis::kChild) || term.is_step(Axis::kAttribute)) &&
           surely_passes(term, branch) && takes_all_of(term.next, branch);
  }

  // The same for the whole of a node.
  bool takes_all_of(TermId path, FormId form) {
    if (path == Terms::kSelf) return true;
    const Term& term = outputs_.sheet.terms[path];
    if (!term.is_step(Axis::kDescendantOrSelf)) {
      const Branches& inner = holding(form);
      return std::all_of(inner.begin(), inner.end(), [&](FormId own) { return takes(path, own); });
    }
    Branches seen{form};
    for (std::vector<FormId> pending{form}; !pending.empty();) {
      const FormId next = pending.back();
      pending.pop_back();
      const bool passes = surely_passes(term, next);
      if (passes && term.next == Terms::kSelf) continue;
      for (const FormId own : holding(next)) {
        if (passes && takes(term.next, own)) continue;
        if (own == kItself || outputs_.input[own].kind == Kind::kAttribute) return false;
        if (seen.insert(own)) pending.push_back(own);
      }
    }
    return true;
  }

  Branches summarize(const Place& place) {
    const Link& link = outputs_.links[place.first];
    if (link.role != Link::Role::kVisit)
      return missing(link.definition, link.origin.node, place.second);
    const Branches& all = holding(link.origin.node);
    const Terms& terms = outputs_.sheet.terms;
    if (all.empty() || link.skips_nodes) return all;
    if (link.select == Terms::kSelf)
      return missing(link.definition, link.origin.node, place.second);
    const auto [entry, is_new] = untaken_.try_emplace(place.first);
    for (const FormId branch : is_new ? all : Branches()) {
      if (!takes(link.select, branch)) entry->second.insert(branch);
    }
    Branches found = entry->second;
    if (found == all) return all;
    for (const LetterId letter : outputs_.words.letters(link.definition)) {
      const Form form = outputs_.evaluator.form(outputs_.links[id_of<LinkId>(letter)].origin.node);
      if (!holds_[form.base] || links_.at({id_of<LinkId>(letter), place.second}).empty()) continue;
      if (!terms.takes_one_step(link.select)) return all;
      found.insert(form.base);
    }
    return found;
  }

  Outputs& outputs_;
  const Sites& sites_;
  const SortedSet<FormId>& holders_;
  IdVector<FormId, bool> holds_;  // Itself or further down.
  Fixpoint<Branches> links_;
  std::unordered_map<FormId, Branches> holding_;
  std::unordered_map<LinkId, Branches> untaken_;
};

// What is always written on one side of the reading; nothing if that varies.
std::optional<std::string> affix(Outputs& outputs, ExprId texts, const LetterTest& reads, End end) {
  const LetterMap erase = [](LetterId /*letter*/) { return kEmptyWord; };
  const Strings::List* all = outputs.strings.members(
      outputs.spell(outputs.words.around(texts, reads, end, {{}, erase, erase})));
  return all != nullptr && all->size() == 1 ? std::optional(all->front()) : std::nullopt;
}

}  // namespace

std::optional<Supply> supply_of(Outputs& outputs, PartId site) {
  Words& words = outputs.words;
  if (words.mentions(outputs.content_of(site), outputs.is_a(Kind::kElement))) return std::nullopt;
  const ExprId texts = words.only(outputs.content_of(site), outputs.is_a(Kind::kText));
  const LetterTest reads = [&](LetterId own) {
    return outputs.part(own).reading != Reading::kNone;
  };
  const Bounds readings = words.count(texts, reads);
  if (readings.max == 0) return Supply();
  const std::optional<std::string> prefix = affix(outputs, texts, reads, End::kFront);
  const std::optional<std::string> suffix = affix(outputs, texts, reads, End::kBack);
  if (readings.max > 1 || !prefix || !suffix) return std::nullopt;
  Supply supply{.prefix = *prefix, .suffix = *suffix};
  SortedSet<Reading> kinds;
  bool reads_text = false;
  for (const LetterId letter : words.letters(words.only(texts, reads))) {
    const Form form = outputs.evaluator.form(outputs.part(letter).origin.node);
    supply.holders.insert(form.base);
    kinds.insert(outputs.part(letter).reading);
    reads_text |= form.kind == Kind::kText;
  }
  supply.is_generated = kinds.contains(Reading::kGenerated);
  supply.is_normalized = kinds.contains(Reading::kNormalized);
  if (supply.is_generated && (kinds.size() > 1 || reads_text)) return std::nullopt;
  if (!reads_text) return readings.min == 1 ? std::optional(supply) : std::nullopt;

  const FormId context = outputs.evaluator.form(outputs.parts[site].origin.node).base;
  const Sites alone{{site, supply}};
  const FormId text = *supply.holders.begin();
  const bool is_whole_text = supply.holders.size() == 1 && outputs.input.is_simple(context) &&
                             SortedSet(outputs.input.children(context)).contains(text) &&
                             !words.mentions(texts, std::not_fn(reads)) &&
                             spread_of(outputs, site, alone) == Spread::kOnce &&
                             covers(outputs, site, alone, supply.holders);
  supply.holders = {context};
  supply.copies_own_text = true;
  return is_whole_text ? std::optional(supply) : std::nullopt;
}

Spread spread_of(Outputs& outputs, PartId scope, const Sites& sites) {
  return SpreadFinder(outputs, sites).run(scope);
}

bool covers(Outputs& outputs, PartId scope, const Sites& sites, const SortedSet<FormId>& holders) {
  return CoverFinder(outputs, sites, holders).run(scope);
}

}  // namespace hedge::xslt
