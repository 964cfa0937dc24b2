#include "typecheck/run.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "base/unicode.h"
#include "base/wording.h"
#include "datatype/datatype.h"

namespace hedge::typecheck {
namespace {

bool admits(const Rule& rule, const xml::Element& element) {
  const auto passes = [&](const AttributeTest& test) {
    const std::optional<std::string_view> value = element.attribute(test.name.local, test.name.uri);
    return value ? test.allowed->accepts(*value, element)
                 : test.presence == schema::Presence::kOptional;
  };
  return rule.names.contains({std::string(element.uri()), std::string(element.local())}) &&
         std::all_of(rule.tests.begin(), rule.tests.end(), passes);
}

bool reads(const Capture& capture, std::string_view text, const xml::Element& parent) {
  return capture.type && capture.type->accepts(text, parent);
}

// A word of `length` letters of the pattern, each of which `fits(place, letter)`.
template <class Fits>
std::optional<std::vector<word::LetterId>> match(word::ExprId pattern, std::size_t length,
                                                 Patterns& patterns, Budget& budget, Fits fits) {
  struct Arrival {
    word::Step step;
    std::size_t from;
  };
  std::vector<Arrival> arrivals{{{{}, pattern}, 0}};
  std::size_t first = 0;
  for (std::size_t place = 0; place < length; ++place) {
    SortedSet<word::ExprId> reached;
    for (const std::size_t end = arrivals.size(); first < end; ++first) {
      budget.tick();
      for (const word::Step& step : patterns.steps(arrivals[first].step.rest)) {
        if (fits(place, step.letter) && reached.insert(step.rest))
          arrivals.push_back({step, first});
      }
    }
  }
  while (first < arrivals.size() && !patterns.is_final(arrivals[first].step.rest)) ++first;
  if (first == arrivals.size()) return std::nullopt;
  std::vector<word::LetterId> letters(length);
  for (auto letter = letters.rbegin(); letter != letters.rend(); ++letter) {
    *letter = arrivals[first].step.letter;
    first = arrivals[first].from;
  }
  return letters;
}

std::string path_to(const xml::Element& element) {
  std::vector<const xml::Element*> ancestors;
  for (const xml::Element* at = &element; at != nullptr; at = at->parent()) ancestors.push_back(at);
  std::string path;
  for (auto at = ancestors.rbegin(); at != ancestors.rend(); ++at)
    path += '/' + (*at)->qualified_name();
  return path;
}

class Planner {
 public:
  Planner(const Transducer& transducer, Budget& budget)
      : transducer_(transducer), budget_(budget), patterns_(transducer, budget) {}

  std::variant<Plan, Diagnostic> plan(const xml::Element& root) && {
    std::vector<const xml::Element*> elements{&root};
    for (std::size_t next = 0; next < elements.size(); ++next) {
      for (const xml::Element& child : elements[next]->children()) elements.push_back(&child);
    }
    for (auto element = elements.rbegin(); element != elements.rend(); ++element) {
      if (!find_states(**element)) return failure(**element, "no rule matches the element {}");
    }
    for (const StateId state : transducer_.final_states) {
      plan_.root = step_for(&root, state);
      if (plan_.root.valid()) return std::move(plan_);
    }
    return failure(root, "no rule gives the document element {} a final state");
  }

 private:
  static Diagnostic failure(const xml::Element& element, std::string_view format) {
    return {Severity::kError, element.position(), "no-output",
            fmt::format(fmt::runtime(format), quote(element.qualified_name())), path_to(element)};
  }

  StepId step_for(const xml::Element* element, StateId state) {
    const std::map<StateId, StepId>& known = states_[element];
    const auto found = known.find(state);
    return found == known.end() ? StepId() : found->second;
  }

  // False if the element can have none.
  bool find_states(const xml::Element& element) {
    for (const RuleId id : transducer_.rules.ids()) try_rule(id, element);
    for (std::size_t known = 0; known < states_[&element].size();) {
      known = states_[&element].size();
      for (const RuleId id : transducer_.rules.ids()) {
        if (transducer_.rules[id].kind == Rule::Kind::kEpsilon) try_rule(id, element);
      }
    }
    return !states_[&element].empty();
  }

  void try_rule(RuleId id, const xml::Element& element) {
    const Rule& rule = transducer_.rules[id];
    if (step_for(&element, rule.target).valid() || !admits(rule, element)) return;
    const std::vector<InputChild> children = children_read(element, rule, patterns_);
    const auto step_at = [&](std::size_t place, word::LetterId letter) {
      return step_for(children[place].element, rule.captures[letter].state);
    };
    const auto letters =
        match(rule.pattern, children.size(), patterns_, budget_,
              [&](std::size_t place, word::LetterId letter) {
                return children[place].element == nullptr
                           ? reads(rule.captures[letter], children[place].text, element)
                           : step_at(place, letter).valid();
              });
    if (!letters) return;
    PlanStep step{id, {}};
    for (const word::LetterId letter : *letters) {
      step.children.push_back({letter, step_at(step.children.size(), letter)});
    }
    states_[&element][rule.target] = plan_.steps.add(std::move(step));
  }

  const Transducer& transducer_;
  Budget& budget_;
  Patterns patterns_;
  Plan plan_;
  std::unordered_map<const xml::Element*, std::map<StateId, StepId>> states_;
};

}  // namespace

const std::vector<word::Step>& Patterns::steps(word::ExprId state) {
  const auto known = steps_.find(state);
  if (known != steps_.end()) return known->second;
  return steps_.emplace(state, derivatives_.steps(state)).first->second;
}

std::vector<word::LetterId> Patterns::letters_for_bare_text(const Rule& rule) {
  std::vector<word::LetterId> letters;
  for (const word::Step& step : steps(rule.pattern)) {
    if (rule.captures[step.letter].state == kText && is_final(step.rest))
      letters.push_back(step.letter);
  }
  return letters;
}

std::vector<InputChild> children_read(const xml::Element& element, const Rule& rule,
                                      Patterns& patterns) {
  if (rule.kind == Rule::Kind::kEpsilon) return {{&element, {}}};
  std::vector<InputChild> children;
  for (const xml::Element& child : element.children()) {
    if (!is_blank(child.text_before())) children.push_back({nullptr, child.text_before()});
    children.push_back({&child, {}});
  }
  const std::vector<word::LetterId> bare =
      children.empty() ? patterns.letters_for_bare_text(rule) : std::vector<word::LetterId>();
  if (!is_blank(element.final_text()) ||
      std::any_of(bare.begin(), bare.end(), [&](word::LetterId letter) {
        return reads(rule.captures[letter], element.final_text(), element);
      })) {
    children.push_back({nullptr, element.final_text()});
  }
  return children;
}

std::variant<Plan, Diagnostic> find_plan(const Transducer& transducer, const xml::Element& root,
                                         Budget& budget) {
  return Planner(transducer, budget).plan(root);
}

bool is_run(const Plan& plan, const Transducer& transducer, const xml::Element& root,
            Budget& budget) {
  const auto state_after = [&](StepId step) {
    return transducer.rules[plan.steps[step].rule].target;
  };
  Patterns patterns(transducer, budget);
  for (std::vector pending{std::pair(plan.root, &root)}; !pending.empty();) {
    const PlanStep& step = plan.steps[pending.back().first];
    const xml::Element& element = *pending.back().second;
    pending.pop_back();
    const Rule& rule = transducer.rules[step.rule];
    const std::vector<InputChild> children = children_read(element, rule, patterns);
    const auto fits = [&](std::size_t place, word::LetterId letter) {
      const PlanStep::Child& planned = step.children[place];
      const Capture& capture = rule.captures[letter];
      return letter == planned.letter &&
             (children[place].element == nullptr
                  ? reads(capture, children[place].text, element)
                  : planned.step.valid() && capture.state == state_after(planned.step));
    };
    if (!admits(rule, element) || children.size() != step.children.size() ||
        !match(rule.pattern, children.size(), patterns, budget, fits)) {
      return false;
    }
    for (std::size_t place = 0; place < children.size(); ++place) {
      if (children[place].element == nullptr) continue;
      pending.emplace_back(step.children[place].step, children[place].element);
    }
  }
  const std::vector<StateId>& finals = transducer.final_states;
  return std::find(finals.begin(), finals.end(), state_after(plan.root)) != finals.end();
}

}  // namespace hedge::typecheck
