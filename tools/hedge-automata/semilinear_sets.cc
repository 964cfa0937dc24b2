#include <algorithm>

#include "arith/parikh.h"
#include "base/wording.h"
#include "hedge-automata/arithmetic.h"
#include "hedge-automata/languages.h"
#include "hedge-automata/schemas.h"
#include "hedge-automata/trees.h"
#include "hedge-automata/words.h"
#include "schema/automaton.h"

namespace hedge::automata {
namespace {

using arith::Coordinates;
using arith::NamedSet;
using arith::SemilinearSet;

constexpr std::string_view kSetResults = "sls smt2";

// Writes the formula that `build` makes over a constant for each coordinate.
template <class Build>
std::string write_formula(Job& job, const Coordinates& coordinates, Build build) {
  arith::Formulas formulas;
  arith::Script script;
  for (const std::string& name : coordinates.names) {
    script.constants.push_back(formulas.add_variable(name, coordinates.sort));
  }
  script.assertion = build(formulas, script.constants);
  return arith::to_smtlib(formulas, script, job.budget());
}

std::string write_set(Job& job, const NamedSet& named) {
  if (job.result_format(kSetResults) == "sls") return arith::to_string(named);
  return write_formula(job, named.coordinates, [&](auto& formulas, const auto& constants) {
    return arith::to_formula(formulas, named.set,
                             std::vector<arith::Term>(constants.begin(), constants.end()));
  });
}

NamedSet load_set(const InputFile& file) { return arith::read_semilinear(file.text, file.name); }

// Semilinear sets as a Kind of languages.h, over the coordinates of all the operands.
class Sets {
 public:
  using Set = SemilinearSet;
  static constexpr std::string_view kFiles = "sls";
  static constexpr std::string_view kResults = kSetResults;

  explicit Sets(Job& job) : job_(job), budget_(job.budget()) {
    for (const InputFile& file : job.files()) {
      coordinates_ = arith::merge(coordinates_, operands_.emplace_back(load_set(file)).coordinates);
    }
  }

  Set load(std::size_t operand) { return arith::embed(operands_[operand], coordinates_); }
  std::string write(const Set& set) { return write_set(job_, {coordinates_, set}); }

  std::optional<std::string> difference(const Set& smaller, const Set& larger) {
    const std::optional<arith::Vector> found = arith::find_difference(smaller, larger, budget_);
    return found ? std::optional(arith::to_string(*found)) : std::nullopt;
  }
  static std::optional<std::string> example(const Set& set) {
    return set.parts.empty() ? std::nullopt : std::optional(arith::to_string(set.parts[0].base));
  }
  bool accepts(const Set& set, std::string_view text) {
    return arith::contains(set, arith::read_vector(text, operand_name(), set.dimension), budget_);
  }

  Set everything(const Set& set) {
    return arith::all_vectors(set.dimension, coordinates_.sort, budget_);
  }
  Set unite(const Set& left, const Set& right) { return arith::unite(left, right, budget_); }
  Set intersect(const Set& left, const Set& right) {
    return arith::intersect(left, right, budget_);
  }
  Set sum(const Set& left, const Set& right) { return arith::sum(left, right, budget_); }
  Set complement(const Set& set) { return arith::complement(set, coordinates_.sort, budget_); }
  Set iterate(const Set& set) { return arith::iterate(set, budget_); }
  Set minimize(const Set& set) { return arith::simplify(set, budget_); }
  // A Kind must have it, but it is not offered.
  Set determinize(const Set& set) { return minimize(set); }

 private:
  Job& job_;
  Budget& budget_;
  std::vector<NamedSet> operands_;
  Coordinates coordinates_;
};

// Adds zeros to the matrix, for coordinates that only the set has.
void pad(arith::NamedMap& named) {
  named.map.source_dimension = named.source.names.size();
  named.map.rows.resize(named.target.names.size());
  for (arith::Vector& row : named.map.rows) row.resize(named.map.source_dimension);
}

cli::Status image(Job& job) {
  arith::NamedMap map = arith::read_linear_map(job.files()[0].text, job.files()[0].name);
  const NamedSet set = load_set(job.files()[1]);
  map.source = arith::merge(map.source, set.coordinates);
  if (map.source.sort == arith::Sort::kInteger) map.target.sort = arith::Sort::kInteger;
  pad(map);
  return print(write_set(
      job, {map.target, arith::image(arith::embed(set, map.source), map.map, job.budget())}));
}

cli::Status preimage(Job& job) {
  arith::NamedMap map = arith::read_linear_map(job.files()[0].text, job.files()[0].name);
  const NamedSet set = load_set(job.files()[1]);
  map.target = arith::merge(map.target, set.coordinates);
  pad(map);
  return print(write_set(job, {map.source, arith::preimage(arith::embed(set, map.target), map.map,
                                                           map.source.sort, job.budget())}));
}

struct NamedGrammar {
  arith::Grammar grammar;
  std::vector<std::string> letters;
};

NamedGrammar load_grammar(Job& job) {
  const InputFile& file = job.files()[0];
  const auto named = [](arith::Grammar grammar, const auto& names) {
    return NamedGrammar{std::move(grammar), {names.begin(), names.end()}};
  };
  if (file.format == "cfg") {
    word::LetterNames names;
    return named(arith::read_grammar(file.text, file.name, names), names);
  }
  if (is_among(file.format, Words::kFiles)) {
    Words words(job);
    return named(arith::to_grammar(words.load(0).nfa), words.names());
  }
  if (is_among(file.format, RankedTrees::kFiles)) {
    RankedTrees trees(job);
    return named(arith::to_grammar(tree::to_hedge_automaton(trees.load(0))), trees.names());
  }
  const schema::Schema schema = load_schema(file, job);
  const schema::ElementLabels labels(std::vector{&schema});
  return named(arith::to_grammar(schema::element_structure(schema, labels, job.budget())),
               labels.spellings());
}

// Numbers the letters to be counted from 0, and takes the others out of the grammar.
Coordinates choose_letters(const Job& job, NamedGrammar& named) {
  const std::vector<std::string> asked = job.arguments().values("count");
  Interner<word::LetterId, std::string> counted;
  for (const std::string& name : asked) {
    if (std::find(named.letters.begin(), named.letters.end(), name) == named.letters.end()) {
      throw cli::UsageError(fmt::format("{} has no letter {}{}", job.file_name(0), quote(name),
                                        did_you_mean(name, named.letters)));
    }
    counted.intern(name);
  }
  for (arith::Rule& rule : named.grammar.rules) {
    if (!rule.letter.valid()) continue;
    const std::string& name = named.letters[rule.letter.index()];
    rule.letter = asked.empty() ? counted.intern(name) : counted.find(name);
  }
  return {arith::Sort::kNatural, {counted.begin(), counted.end()}};
}

cli::Status parikh(Job& job) {
  NamedGrammar named = load_grammar(job);
  const Coordinates letters = choose_letters(job, named);
  if (job.result_format(kSetResults) == "sls") {
    return print(arith::to_string(
        NamedSet{letters, arith::parikh_image(named.grammar, letters.names.size(), job.budget())}));
  }
  return print(write_formula(job, letters, [&](auto& formulas, const auto& constants) {
    arith::LetterCounters counters;
    for (const arith::VariableId constant : constants) counters.add(constant);
    return arith::parikh_formula(formulas, named.grammar, counters);
  }));
}

}  // namespace

Area semilinear_sets() {
  using Generic = LanguageOperations<Sets>;
  Area area{{{"sls", "sls "}, {"lin", "lin "}, {"cfg", "start "}}, {}, Generic::all(), {}};
  std::erase_if(area.operations, [](const Operation& one) { return one.command == "determinize"; });
  area.commands = {
      {"parikh",
       "A",
       "write how often each letter or label can occur in the words or trees of A",
       "A is an automaton, a grammar or the element structure of a schema. The semilinear set may "
       "be exponentially large; the existential formula has linear size.",
       "hedge-automata parikh brackets.cfg --to smt2",
       {{"to", "FORMAT", "sls for a semilinear set, the default, or smt2 for a formula"},
        {"count", "NAME", "count this letter, and only such", '\0', cli::Repeat::kMany},
        kCatalogOption}}};
  area.operations.insert(
      area.operations.end(),
      {{"concat", {"sls", "sls"}, Generic::combine<&Sets::sum>, kSetResults},
       {"star", {"sls"}, Generic::transform<&Sets::iterate>, kSetResults},
       {"image", {"lin", "sls"}, image, kSetResults},
       {"preimage", {"lin", "sls"}, preimage, kSetResults},
       {"parikh", {"mata re cfg tmb rtg rte ha dtd xsd rng rnc"}, parikh, kSetResults}});
  constexpr std::string_view kMaps = "T may also be a linear map, and A a semilinear set.";
  area.supplements = {{"concat", "For semilinear sets, the sums of a member of each.", {}},
                      {"star", "For a semilinear set, the sums of any number of members.", {}},
                      {"image", kMaps, {}},
                      {"preimage", kMaps, {}}};
  return area;
}

}  // namespace hedge::automata
