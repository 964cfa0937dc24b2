#include "xslt/correlation.h"

#include <algorithm>
#include <map>

namespace hedge::xslt {
namespace {

// A question whose answer is kept from one instruction to another.
struct Decision {
  TermId test;
  std::size_t first;
  std::size_t last;
};

class DecisionFinder {
 public:
  DecisionFinder(const Questions& questions, NodeId node, Outputs& outputs)
      : questions_(questions), node_(node), words_(outputs.words), outputs_(outputs) {}

  // In the order in which they begin.
  std::vector<Decision> find() {
    std::vector<Decision> found;
    // Below a wildcard every question is open, and their combinations say little.
    if (!is_declared()) return found;
    SortedSet<TermId> seen;
    for (std::size_t asker = 0; asker < questions_.size() && questions_.size() > 1; ++asker) {
      for (const TermId test : questions_[asker]) {
        if (!seen.insert(test)) continue;
        const Decision decision = reach_of(test, asker);
        if (decision.last > decision.first) found.push_back(decision);
      }
    }
    std::stable_sort(found.begin(), found.end(), [](const Decision& left, const Decision& right) {
      return left.first < right.first;
    });
    return found;
  }

 private:
  [[nodiscard]] bool is_declared() const {
    const Form form = outputs_.evaluator.form(node_);
    return form.is_leaf() || outputs_.input.names(form.base).is_finite();
  }

  Decision reach_of(TermId test, std::size_t asker) {
    Decision decision{test, asker, asker};
    const Cases cases = outputs_.evaluator.split(test, node_);
    if (cases.yes.empty() || cases.no.empty()) return decision;
    const FormId passing = outputs_.evaluator[cases.yes.front()].form;
    const FormId failing = outputs_.evaluator[cases.no.back()].form;
    const Input& input = outputs_.input;
    const bool differ_as_nodes = input[passing].names != input[failing].names ||
                                 input[passing].value != input[failing].value;
    std::vector<TermId> others;
    for (std::size_t index = 0; index < questions_.size(); ++index) {
      if (index != asker)
        others.insert(others.end(), questions_[index].begin(), questions_[index].end());
    }
    const bool differ_inside = have_other_counts(view(passing, others), view(failing, others));
    for (std::size_t index = 0; index < questions_.size(); ++index) {
      const std::vector<TermId>& own = questions_[index];
      if (own.empty() || index == asker) continue;
      if (differ_as_nodes || std::find(own.begin(), own.end(), test) != own.end() ||
          (differ_inside && view(passing, own) != view(failing, own))) {
        decision = {test, std::min(decision.first, index), std::max(decision.last, index)};
      }
    }
    return decision;
  }

  // As much of the form's shape as the questions can see.
  ExprId view(FormId form, const std::vector<TermId>& questions) {
    SortedSet<FormId> seen;
    for (const TermId term : questions) seen = seen | outputs_.evaluator.touched(term, form);
    return words_.only(outputs_.input[form].shape,
                       [&](LetterId own) { return seen.contains(form_of(own)); });
  }

  bool have_other_counts(ExprId left, ExprId right) {
    if (left == right) return false;
    const auto differ_in = [&](const LetterTest& counted) {
      return words_.count(left, counted) != words_.count(right, counted);
    };
    const std::vector<LetterId> letters = words_.letters(left);
    return letters != words_.letters(right) || differ_in(any_letter) ||
           std::any_of(letters.begin(), letters.end(), [&](LetterId one) {
             return differ_in([one](LetterId own) { return own == one; });
           });
  }

  const Questions& questions_;
  NodeId node_;
  Words& words_;
  Outputs& outputs_;
};

// By the index of the decision.
using Answers = std::map<std::size_t, bool>;

std::vector<NodeId> nodes_with(const Answers& answers, const std::vector<Decision>& decisions,
                               NodeId whole, Evaluator& evaluator) {
  std::vector<NodeId> nodes{whole};
  for (const auto& [index, answer] : answers) {
    for (const NodeId node : std::exchange(nodes, {})) {
      Cases cases = evaluator.split(decisions[index].test, node);
      nodes.insert(nodes.end(), cases.side(answer).begin(), cases.side(answer).end());
    }
  }
  return nodes;
}

}  // namespace

ExprId run_in_step(const Questions& questions, NodeId node, Outputs& outputs,
                   const std::function<ExprId(std::size_t, NodeId)>& run) {
  constexpr std::size_t kMostCombinations = 256;
  Words& words = outputs.words;
  const std::vector<Decision> decisions = DecisionFinder(questions, node, outputs).find();
  std::vector<ExprId> finished;
  // What has been written since nothing was last open.
  std::map<Answers, ExprId> written{{{}, kEmptyWord}};
  std::size_t next = 0;
  for (std::size_t item = 0; item < questions.size(); ++item) {
    for (; next < decisions.size() && decisions[next].first == item; ++next) {
      std::map<Answers, ExprId> cut;
      for (const auto& [earlier, output] : written) {
        for (const bool answer : {true, false}) {
          Answers answers = earlier;
          answers[next] = answer;
          if (!nodes_with(answers, decisions, node, outputs.evaluator).empty())
            cut[answers] = output;
        }
      }
      if (cut.size() <= kMostCombinations) written = std::move(cut);
    }
    for (const auto& [answers, output] : std::exchange(written, {})) {
      std::vector<ExprId> options;
      for (const NodeId part : nodes_with(answers, decisions, node, outputs.evaluator)) {
        options.push_back(run(item, part));
      }
      Answers open = answers;
      std::erase_if(open, [&](const auto& own) { return decisions[own.first].last == item; });
      ExprId& joined = written.try_emplace(std::move(open), kNothing).first->second;
      joined = words.choice(joined, words.sequence(output, words.choice(options)));
    }
    if (written.empty()) return kNothing;
    if (written.size() == 1) finished.push_back(std::exchange(written.begin()->second, kEmptyWord));
  }
  return words.sequence(finished);
}

}  // namespace hedge::xslt
