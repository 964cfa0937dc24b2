// An automaton for the whole formula would follow all its variables at once. So where the positions
// are without end, a disjunction is tried one operand at a time, and the parts of a conjunction
// that share no variable are solved apart.
#include "logic/models.h"

#include <algorithm>

#include "base/scc.h"
#include "logic/compiler.h"
#include "logic/flatten.h"
#include "word/formats.h"

namespace hedge::logic {
namespace {

using diagram::Automaton;
using diagram::Valuation;

// Formulas that share no variable, and must all hold.
using Case = std::vector<FormulaId>;

// The operands of `formula`, at any depth, if it is of this kind; otherwise itself.
std::vector<FormulaId> operands_of(const Formulas& store, FormulaId formula, Kind kind) {
  return flatten(store, formula, [&](FormulaId id) { return store[id].kind == kind; });
}

Case independent_parts(Formulas& store, FormulaId formula) {
  using Vertex = Id<struct ConjunctTag>;
  const std::vector<FormulaId> conjuncts = operands_of(store, formula, Kind::kAnd);
  IdVector<Vertex, std::vector<Vertex>> neighbours(conjuncts.size());
  Interner<Vertex, VariableId> variables;
  std::vector<Vertex> first_users;
  for (const Vertex conjunct : neighbours.ids()) {
    for (const VariableId variable : store.free_variables(conjuncts[conjunct.index()])) {
      const auto [id, is_new] = variables.insert(variable);
      if (is_new) first_users.push_back(conjunct);
      neighbours[conjunct].push_back(first_users[id.index()]);
      neighbours[first_users[id.index()]].push_back(conjunct);
    }
  }
  Case parts;
  for (std::vector<Vertex>& component : strongly_connected_components(neighbours)) {
    if (component.size() == conjuncts.size()) return {formula};
    std::sort(component.begin(), component.end());
    std::vector<FormulaId> members;
    members.reserve(component.size());
    for (const Vertex member : component) members.push_back(conjuncts[member.index()]);
    parts.push_back(store.all_of(std::move(members)));
  }
  return parts;
}

std::vector<Case> cases_of(Formulas& store, const Specification& specification, Budget& budget) {
  FormulaId goal = store.conjoin(specification.formula, specification.assumption);
  if (specification.structure == Structure::kWords && specification.alphabet.empty()) {
    const VariableId position = store.add_variable("p", Sort::kPosition);
    goal = store.conjoin(goal, store.forall(position, Formulas::falsity()));
  }
  goal = simplify(store, goal, specification.structure, budget);
  if (specification.structure == Structure::kWords) return {{goal}};
  std::vector<Case> cases;
  for (const FormulaId disjunct : operands_of(store, goal, Kind::kOr)) {
    budget.tick();
    cases.push_back(independent_parts(store, disjunct));
  }
  return cases;
}

class ModelFinder {
 public:
  ModelFinder(const Formulas& store, const Specification& specification,
              const std::vector<FormulaId>& goals, Budget& budget)
      : store_(store),
        specification_(specification),
        budget_(budget),
        tracks_(specification.alphabet, VariableSet(specification.variables)),
        compiler_(store, specification.structure, tracks_, goals, budget) {}

  std::optional<Model> model_of(const Case& parts) {
    model_ = {};
    for (const VariableId variable : specification_.variables)
      model_.values.push_back({variable, {}});
    for (const FormulaId part : parts) {
      const bool is_met =
          is_branching(specification_.structure) ? solve_on_trees(part) : solve_on_words(part);
      if (!is_met) return std::nullopt;
    }
    for (Value& value : model_.values) {
      // If it has no place yet, nothing depends on it.
      if (store_.sort(value.variable) == Sort::kPosition) value.members.resize(1);
    }
    return std::move(model_);
  }

 private:
  [[nodiscard]] bool is_set(const Valuation& bits, VariableId variable) const {
    const std::size_t track = tracks_.track_of(variable).index();
    return track < bits.size() && bits[track];
  }

  void record(const Valuation& bits, const Position& position) {
    budget_.tick();
    for (Value& value : model_.values) {
      const Sort sort = store_.sort(value.variable);
      if (!is_set(bits, value.variable) || (sort == Sort::kBoolean && position.depth > 0)) continue;
      if (sort != Sort::kPosition || value.members.empty()) value.members.push_back(position);
    }
  }

  // To require a mark of each of n positions takes 2^n states. So it is required only of those that
  // a shortest word leaves out, and only if it does not do to put them all after its end.
  bool solve_on_words(FormulaId goal) {
    const bool has_end = specification_.structure == Structure::kWords;
    const VariableSet& variables = has_end ? tracks_.variables() : store_.free_variables(goal);
    Automaton automaton = compiler_.automaton(goal);
    while (std::optional<std::vector<Valuation>> word = shortest_word(automaton, budget_)) {
      Valuation rest = tracks_.encode({});
      VariableId unmarked;
      for (const VariableId variable : variables) {
        const auto marks = [&](const Valuation& bits) { return is_set(bits, variable); };
        if (store_.sort(variable) != Sort::kPosition) continue;
        if (std::any_of(word->begin(), word->end(), marks)) continue;
        rest[tracks_.track_of(variable).index()] = true;
        unmarked = variable;
      }
      if (unmarked.valid()) word->push_back(rest);
      if (unmarked.valid() && (has_end || !accepts(automaton, *word))) {
        automaton = compiler_.with_mark(automaton, unmarked);
        continue;
      }
      for (std::size_t place = 0; place < word->size(); ++place) {
        record((*word)[place], {place, {}});
        if (has_end) model_.word.push_back(tracks_.letter_of((*word)[place]));
      }
      return true;
    }
    return false;
  }

  static bool accepts(const Automaton& automaton, const std::vector<Valuation>& word) {
    diagram::StateId state = Automaton::initial();
    for (const Valuation& letter : word) state = automaton.step({state}, letter);
    return automaton.is_accepting(state);
  }

  bool solve_on_trees(FormulaId goal) {
    const std::optional<diagram::Tree> tree = smallest_tree(compiler_.automaton(goal), budget_);
    if (!tree) return false;
    std::vector<std::pair<diagram::NodeId, Position>> pending;
    if (!tree->empty()) pending.emplace_back(diagram::NodeId(tree->size() - 1), Position());
    for (Count nodes = 1; !pending.empty(); ++nodes) {
      budget_.require(Limit::kWitnessSize, nodes);
      const diagram::TreeNode& node = (*tree)[pending.back().first];
      const Position position = std::move(pending.back().second);
      pending.pop_back();
      record(node.letter, position);
      for (const auto& [child, turn] : {std::pair(node.right, '1'), {node.left, '0'}}) {
        if (child.valid()) pending.push_back({child, {position.depth + 1, position.turns + turn}});
      }
    }
    return true;
  }

  const Formulas& store_;
  const Specification& specification_;
  Budget& budget_;
  Tracks tracks_;
  Compiler compiler_;
  Model model_;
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
  const std::vector<Case> cases = cases_of(store, specification, budget);
  std::vector<FormulaId> goals;
  for (const Case& parts : cases) goals.insert(goals.end(), parts.begin(), parts.end());
  ModelFinder finder(store, specification, goals, budget);
  for (const Case& parts : cases) {
    if (std::optional<Model> model = finder.model_of(parts)) return model;
  }
  return std::nullopt;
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
