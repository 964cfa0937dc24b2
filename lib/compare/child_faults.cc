#include "compare/child_faults.h"

#include <algorithm>

#include "schema/letters.h"
#include "word/occurrences.h"

namespace hedge::compare {
namespace {

using word::Bounds;

word::LetterFilter certainly_called(Grammar& grammar, NameId name) {
  return {[&grammar, name](LetterId letter) {
            return grammar.name_of(schema::element_of(letter)) == name;
          },
          schema::kElementLetters};
}

class ChildExplainer {
 public:
  ChildExplainer(const Sides& sides, ExprId old_model, ExprId new_model)
      : sides_(sides), old_model_(old_model), new_model_(new_model) {}

  std::vector<Fault> run(std::span<const Sequence> rejected, const FindRejected& find_more) && {
    std::vector<NameId> names = names_in(sides_.new_side, new_model_).values();
    if (sides_.thoroughness == word::Thoroughness::kOneFault) {
      // Each name costs a walk of both models, so the likely ones go first.
      constexpr std::size_t kMostNames = 32;
      std::vector<NameId> seen;
      for (const Reading* child : rejected.front()) seen.push_back(child->name);
      const SortedSet<NameId> likely(std::move(seen));
      std::stable_partition(names.begin(), names.end(),
                            [&](NameId name) { return likely.contains(name); });
      names.resize(std::min(names.size(), kMostNames));
    }
    for (const NameId name : names) compare_counts(name);
    for (const Sequence& children : rejected) {
      if (!breaks_a_count(children)) add_sequence(explain(children), children);
    }
    if (!narrowed_.empty() && sides_.thoroughness == word::Thoroughness::kManyFaults) {
      look_behind_counts(find_more);
    }
    return std::move(faults_);
  }

 private:
  void add_sequence(Cause cause, const Sequence& children) {
    Fault fault{std::move(cause)};
    for (const Reading* child : children) {
      if (child->attribute) {
        fault.attributes.push_back(*child->attribute);
      } else {
        fault.children.push_back(child->tree);
      }
      fault.cost = add_counts(fault.cost, child->cost);
    }
    faults_.push_back(std::move(fault));
  }

  void look_behind_counts(const FindRejected& find_more) {
    SortedSet<NameId> overlooked;
    for (const auto& entry : narrowed_) overlooked.insert(entry.first);
    Grammar& grammar = sides_.new_side;
    new_model_ = grammar.replace(new_model_, schema::kElementLetters, [&](LetterId letter) {
      return overlooked.contains(grammar.name_of(schema::element_of(letter)))
                 ? word::kEmptyWord
                 : grammar.store().letter(letter);
    });
    for (const Sequence& children : find_more(new_model_, overlooked)) {
      Sequence others = children;
      std::erase_if(others, [&](const Reading* child) { return overlooked.contains(child->name); });
      add_sequence(explain(others), children);
    }
  }

  static SortedSet<NameId> names_in(Grammar& grammar, ExprId model) {
    SortedSet<NameId> names;
    for (const LetterId letter : grammar.store().letters(model, schema::kElementLetters)) {
      const NameId name = grammar.name_of(schema::element_of(letter));
      if (name.valid()) names.insert(name);
    }
    return names;
  }

  // A wildcard may or may not be this name, which is always taken in the new schema's favour.
  void compare_counts(NameId name) {
    Grammar& old_side = sides_.old_side;
    Grammar& new_side = sides_.new_side;
    const Bounds allowed{
        word::Occurrences(new_side.store(), certainly_called(new_side, name)).range(new_model_).min,
        word::Occurrences(new_side.store(), new_side.children_called(name)).range(new_model_).max};
    const Named named{sides_.vocabulary.name(name)};
    const auto add = [&](Cause cause, ExprId rest, Count size) {
      narrowed_[name] = allowed;
      faults_.push_back({.cause = std::move(cause),
                         .cost = multiply_counts(size, Builder::kNodeCost),
                         .rest = rest});
    };
    if (allowed.max < kLargestCount) {
      word::Occurrences certain(old_side.store(), certainly_called(old_side, name));
      if (const Count most = certain.range(old_model_).max; most > allowed.max) {
        add(cause::max_lowered(named, most, allowed.max),
            certain.with_at_least(old_model_, allowed.max + 1), allowed.max + 1);
      }
    }
    if (allowed.min > 0) {
      word::Occurrences possible(old_side.store(), old_side.children_called(name));
      if (const Count fewest = possible.range(old_model_).min; fewest < allowed.min) {
        add(cause::min_raised(named, fewest, allowed.min), possible.with_fewest(old_model_),
            fewest);
      }
    }
  }

  [[nodiscard]] bool breaks_a_count(const Sequence& children) const {
    return std::any_of(narrowed_.begin(), narrowed_.end(), [&](const auto& entry) {
      const auto count = static_cast<Count>(
          std::count_if(children.begin(), children.end(),
                        [&](const Reading* child) { return child->name == entry.first; }));
      return !entry.second.includes({count, count});
    });
  }

  [[nodiscard]] std::string label(NameId name) const {
    return name.valid() ? display_name(sides_.vocabulary.name(name)) : "text()";
  }

  bool can_still_come(const Reading& child, ExprId rest) {
    const word::LetterFilter filter = word::LetterFilter::among(child.letters);
    const std::vector<LetterId> letters = sides_.new_side.store().letters(rest, filter.signature);
    return std::any_of(letters.begin(), letters.end(), filter.accepts);
  }

  // The children that can come next and bring `rest` nearer to `goal`, or to its end.
  std::vector<std::string> needed_next(ExprId rest, const Reading* goal) {
    Grammar& grammar = sides_.new_side;
    std::vector<std::string> sufficient;
    std::vector<std::string> possible;
    for (const word::Step& step :
         grammar.derivatives().steps(rest, {{}, schema::kElementLetters})) {
      const NameId name = grammar.name_of(schema::element_of(step.letter));
      const bool suffices = goal == nullptr ? grammar.store().nullable(step.rest)
                                            : run_children(grammar, step.rest, {goal}).length == 1;
      (suffices ? sufficient : possible).push_back(name.valid() ? label(name) : "*");
    }
    return sufficient.empty() ? possible : sufficient;
  }

  Cause explain(const Sequence& children) {
    const Run run = run_children(sides_.new_side, new_model_, children);
    const std::string previous = run.length == 0 ? "" : label(children[run.length - 1]->name);
    if (run.length == children.size()) {
      std::vector<std::string> needed = needed_next(run.rest, nullptr);
      const bool needs_text =
          needed.empty() &&
          !sides_.new_side.store().letters(run.rest, schema::kTextLetters).empty();
      return needs_text ? cause::text_in_place_of_children()
                        : cause::children_required(std::move(needed), previous, "");
    }
    const Reading& child = *children[run.length];
    if (can_still_come(child, run.rest)) {
      return cause::children_required(needed_next(run.rest, &child), previous, label(child.name));
    }
    // The culprit is the last child before which this one could still come.
    std::size_t possible = 0;
    std::size_t impossible = run.length;
    while (possible + 1 < impossible) {
      const std::size_t middle = (possible + impossible) / 2;
      const Sequence prefix(children.begin(),
                            children.begin() + static_cast<std::ptrdiff_t>(middle));
      (can_still_come(child, run_children(sides_.new_side, new_model_, prefix).rest) ? possible
                                                                                     : impossible) =
          middle;
    }
    return cause::child_misplaced(label(child.name),
                                  run.length == 0 ? "" : label(children[possible]->name));
  }

  const Sides& sides_;
  ExprId old_model_;
  ExprId new_model_;
  std::map<NameId, Bounds> narrowed_;
  std::vector<Fault> faults_;
};

}  // namespace

Run run_children(Grammar& grammar, ExprId model, const Sequence& children) {
  Run run{0, model};
  for (; run.length < children.size(); ++run.length) {
    const std::vector<LetterId>& letters = children[run.length]->letters;
    if (letters.empty()) continue;
    const ExprId next = grammar.derivatives().derive(run.rest, word::LetterFilter::among(letters));
    if (next == word::kNothing) break;
    run.rest = next;
  }
  return run;
}

std::vector<Fault> explain_children(const Sides& sides, ExprId old_model, ExprId new_model,
                                    std::span<const Sequence> rejected,
                                    const FindRejected& find_more) {
  return ChildExplainer(sides, old_model, new_model).run(rejected, find_more);
}

}  // namespace hedge::compare
