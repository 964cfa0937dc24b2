#include "logic/models.h"

#include <algorithm>

#include "logic/compiler.h"
#include "word/formats.h"

namespace hedge::logic {
namespace {

class ModelFinder {
 public:
  ModelFinder(Formulas& store, const Specification& specification, Budget& budget)
      : store_(store),
        specification_(specification),
        budget_(budget),
        tracks_(specification.alphabet, VariableSet(specification.variables)),
        compiler_(store, specification.structure, tracks_, budget) {}

  std::optional<Model> run() {
    FormulaId goal = store_.conjoin(specification_.formula, specification_.assumption);
    if (is_on_words() && specification_.alphabet.empty()) {
      const VariableId position = store_.add_variable("p", Sort::kPosition);
      goal = store_.conjoin(goal, store_.forall(position, Formulas::falsity()));
    }
    goal = simplify(store_, goal, specification_.structure, budget_);
    std::vector<VariableId> positions;
    for (const VariableId variable :
         is_on_words() ? tracks_.variables() : store_.free_variables(goal)) {
      if (store_.sort(variable) == Sort::kPosition) positions.push_back(variable);
    }
    const std::optional<diagram::Tree> input =
        diagram::smallest_tree(compiler_.models(goal, positions), budget_);
    return input ? std::optional(decode(*input)) : std::nullopt;
  }

 private:
  [[nodiscard]] bool is_on_words() const { return specification_.structure == Structure::kWords; }

  void record(const diagram::Valuation& bits, const Position& position, Model& model) {
    budget_.tick();
    for (Value& value : model.values) {
      const std::size_t track = tracks_.track_of(value.variable).index();
      if (track >= bits.size() || !bits[track]) continue;
      const Sort sort = store_.sort(value.variable);
      if (sort == Sort::kBoolean && position.depth > 0) continue;
      if (sort != Sort::kPosition || value.members.empty()) value.members.push_back(position);
    }
  }

  Model decode(const diagram::Tree& input) {
    Model model;
    for (const VariableId variable : specification_.variables)
      model.values.push_back({variable, {}});
    if (is_branching(specification_.structure)) {
      decode_tree(input, model);
    } else {
      for (const diagram::NodeId node : input.ids()) {
        record(input[node].letter, {node.index(), {}}, model);
        if (is_on_words()) model.word.push_back(tracks_.letter_of(input[node].letter));
      }
    }
    for (Value& value : model.values) {
      // The formula does not mention it, so any place will do.
      if (store_.sort(value.variable) == Sort::kPosition) value.members.resize(1);
    }
    return model;
  }

  void decode_tree(const diagram::Tree& tree, Model& model) {
    std::vector<std::pair<diagram::NodeId, Position>> pending;
    if (!tree.empty()) pending.emplace_back(diagram::NodeId(tree.size() - 1), Position());
    for (Count nodes = 1; !pending.empty(); ++nodes) {
      budget_.require(Limit::kWitnessSize, nodes);
      const auto [node, position] = std::move(pending.back());
      pending.pop_back();
      record(tree[node].letter, position, model);
      for (const auto& [child, turn] : {std::pair(tree[node].right, '1'), {tree[node].left, '0'}}) {
        if (child.valid()) pending.push_back({child, {position.depth + 1, position.turns + turn}});
      }
    }
  }

  Formulas& store_;
  const Specification& specification_;
  Budget& budget_;
  Tracks tracks_;
  Compiler compiler_;
};

std::string to_string(const Position& position, Structure structure) {
  if (!is_branching(structure)) return std::to_string(position.depth);
  std::string text = "root";
  for (const char turn : position.turns) text += {'.', turn};
  return text;
}

}  // namespace

std::optional<Model> find_model(Formulas& store, const Specification& specification,
                                Budget& budget) {
  return ModelFinder(store, specification, budget).run();
}

std::string to_string(const Formulas& store, const Model& model, Structure structure) {
  std::string text;
  if (structure == Structure::kWords) text = word::to_string(model.word, store.letters()) + '\n';
  for (const Value& value : model.values) {
    std::string members;
    for (const Position& member : value.members) {
      members += (members.empty() ? "" : ", ") + to_string(member, structure);
    }
    const Sort sort = store.sort(value.variable);
    if (sort == Sort::kBoolean) members = members.empty() ? "false" : "true";
    text += store.name(value.variable) + " = ";
    text += sort >= Sort::kSet ? '{' + members + "}\n" : members + '\n';
  }
  return text;
}

}  // namespace hedge::logic
