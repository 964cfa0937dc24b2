#include "hedge-automata/infinite_trees.h"

#include <map>

#include "base/wording.h"
#include "hedge-automata/languages.h"
#include "hedge-automata/trees.h"
#include "omega_tree/emptiness.h"
#include "omega_tree/formats.h"
#include "omega_tree/iteration.h"
#include "omega_tree/operations.h"
#include "omega_tree/reduction.h"

namespace hedge::automata {

InfiniteTrees::InfiniteTrees(Job& job)
    : InfiniteTrees(job, omega_tree::alphabet_kind(job.files()[0].text, job.files()[0].name)) {}

InfiniteTrees::InfiniteTrees(Job& job, omega::Alphabet::Kind kind)
    : job_(job), budget_(job.budget()), alphabet_(budget_, kind) {}

InfiniteTrees::Automaton InfiniteTrees::load(std::size_t operand) {
  const InputFile& file = job_.files()[operand];
  return omega_tree::read_automaton(file.text, file.name, alphabet_, budget_);
}

std::string InfiniteTrees::write(const Automaton& automaton) {
  return job_.result_format(kResults) == "dot" ? omega_tree::to_dot(automaton, budget_)
                                               : omega_tree::to_ita(automaton, budget_);
}

std::optional<std::string> InfiniteTrees::difference(const Automaton& smaller,
                                                     const Automaton& larger) {
  const auto tree = omega_tree::find_difference(smaller, larger, budget_);
  return tree ? std::optional(omega_tree::to_string(*tree, alphabet_)) : std::nullopt;
}

std::optional<std::string> InfiniteTrees::example(const Automaton& automaton) {
  const auto tree = omega_tree::find_tree(automaton, budget_);
  return tree ? std::optional(omega_tree::to_string(*tree, alphabet_)) : std::nullopt;
}

bool InfiniteTrees::accepts(const Automaton& automaton, std::string_view text) {
  return omega_tree::accepts(automaton, omega_tree::read_tree(text, operand_name(), alphabet_),
                             budget_);
}

InfiniteTrees::Automaton InfiniteTrees::everything(const Automaton& /*automaton*/) {
  return omega_tree::all_trees(alphabet_);
}

InfiniteTrees::Automaton InfiniteTrees::unite(const Automaton& left, const Automaton& right) {
  return reduce(omega_tree::unite(left, right, budget_));
}

InfiniteTrees::Automaton InfiniteTrees::intersect(const Automaton& left, const Automaton& right) {
  return reduce(omega_tree::intersect(left, right, budget_));
}

InfiniteTrees::Automaton InfiniteTrees::complement(const Automaton& automaton) {
  return reduce(omega_tree::complement(reduce(automaton), budget_));
}

InfiniteTrees::Automaton InfiniteTrees::reduce(const Automaton& automaton) {
  return omega_tree::reduce(automaton, budget_);
}

InfiniteTrees::Automaton InfiniteTrees::determinize(const Automaton& /*automaton*/) {
  throw cli::UsageError("automata on infinite trees cannot in general be made deterministic");
}

InfiniteTrees::Automaton InfiniteTrees::minimize(const Automaton& /*automaton*/) {
  throw cli::UsageError("automata on infinite trees have no least form; try the command reduce");
}

namespace {

std::span<const std::string> later_operands(const Job& job) {
  return std::span(job.arguments().operands()).subspan(1);
}

// `form` is such as OLD=NEW.
std::pair<std::string, std::string> sides_of(const std::string& equation, std::string_view form) {
  const std::size_t equals = equation.find('=', 1);
  if (equals == std::string::npos || equals + 1 == equation.size()) {
    throw cli::UsageError(fmt::format("expected {}, found {}", form, quote(equation)));
  }
  return {equation.substr(0, equals), equation.substr(equals + 1)};
}

// For each name of the alphabet, the name that the operands give it; empty if they hide it.
std::map<std::string, std::string> projected_names(const Job& job,
                                                   const omega::Alphabet& alphabet) {
  std::vector<std::string> known;
  std::map<std::string, std::string> images;
  for (const omega::Proposition one : alphabet.propositions()) {
    known.push_back(alphabet.name(one));
    images[known.back()] = known.back();
  }
  for (const std::string& operand : later_operands(job)) {
    const auto [name, image] =
        alphabet.has_symbols() ? sides_of(operand, "OLD=NEW") : std::pair(operand, std::string());
    if (!images.contains(name)) {
      throw cli::UsageError(fmt::format("the automaton has no {} {}{}",
                                        alphabet.has_symbols() ? "symbol" : "proposition",
                                        quote(name), did_you_mean(name, known)));
    }
    images[name] = image;
  }
  return images;
}

cli::Status project_trees(Job& job) {
  InfiniteTrees source(job);
  InfiniteTrees target(job);
  const InfiniteTrees::Automaton automaton = source.load(0);
  omega::Alphabet& from = source.alphabet();
  omega::Alphabet& to = target.alphabet();
  const std::map<std::string, std::string> images = projected_names(job, from);
  std::vector<omega::Proposition> hidden;
  IdVector<omega::Proposition, omega::Label> labels(from.size());
  for (const omega::Proposition one : from.propositions()) {
    const std::string& image = images.at(from.name(one));
    if (image.empty()) {
      hidden.push_back(one);
    } else {
      labels[one] = to.has_symbols() ? to.symbol(image) : to.bdds().literal(to.proposition(image));
    }
  }
  const auto image_of = [&](omega::Label label) {
    if (!from.has_symbols()) {
      return to.bdds().compose(from.bdds().store(), label,
                               [&](omega::Proposition one) { return labels[one]; });
    }
    omega::Label image = diagram::kFalse;
    for (const omega::Letter& letter : from.letters(label, job.budget())) {
      image = to.bdds().disjoin(image, to.symbol(images.at(from.symbol_name(letter))));
    }
    return image;
  };
  return print(target.write(
      target.reduce(omega_tree::relabel(omega_tree::project(automaton, hidden), to, image_of))));
}

cli::Status iterate_trees(Job& job) {
  RankedTrees finite(job);
  const tree::RankedAutomaton start = finite.load(0);
  omega_tree::Replacements replacements;
  for (const std::string& operand : later_operands(job)) {
    const auto [leaf, path] = sides_of(operand, "LEAF=FILE");
    const tree::LabelId label = finite.names().intern(leaf);
    if (!replacements.emplace(label, finite.load(job.read(path))).second) {
      throw cli::UsageError(fmt::format("the leaf {} has two replacements", quote(leaf)));
    }
  }
  InfiniteTrees infinite(job, omega::Alphabet::Kind::kSymbols);
  return print(infinite.write(infinite.reduce(omega_tree::iterate(
      start, replacements, finite.names(), infinite.alphabet(), job.budget()))));
}

}  // namespace

Area infinite_trees() {
  using Operations = LanguageOperations<InfiniteTrees>;
  constexpr std::string_view kFiles = InfiniteTrees::kFiles;
  constexpr std::string_view kResults = InfiniteTrees::kResults;
  Area area;
  area.formats = {{"ita", "ita "}};
  area.commands = {
      {"project",
       "A CHANGE...",
       "write an automaton on infinite trees that tells fewer letters apart",
       "Over propositions, each CHANGE is one to leave out. Over symbols it is OLD=NEW, and "
       "several "
       "symbols may get the same name.",
       "hedge-automata project paths.ita P",
       {kToOption}},
      {"iterate",
       "A LEAF=FILE...",
       "write a Büchi automaton for the infinite trees that grow from finite ones",
       "A and each FILE are languages of finite binary trees (.tmb, .rtg or .rte). Starting from a "
       "tree of A, each leaf is replaced by a tree of its FILE, for ever.",
       "hedge-automata iterate comb.rte x=comb.rte y=full.rte",
       {kToOption}},
  };
  area.operations = Operations::all();
  area.operations.insert(
      area.operations.end(),
      {{"reduce", {kFiles}, Operations::transform<&InfiniteTrees::reduce>, kResults},
       {"project", {kFiles}, project_trees, kResults},
       {"iterate", {RankedTrees::kFiles}, iterate_trees, kResults}});
  area.supplements = {
      {"subset", "For automata on infinite trees (.ita) the witness is a regular tree.", {}},
      {"accepts",
       "An infinite tree is a list of equations, such as 's = a(s, t); t = b(t, t)'.",
       {}},
      {"reduce", "A may also be an automaton on infinite trees (.ita).", {}}};
  return area;
}

}  // namespace hedge::automata
