#include <map>

#include "base/wording.h"
#include "hedge-automata/languages.h"
#include "hedge-automata/trees.h"
#include "tree/analysis.h"
#include "tree/dot.h"
#include "tree/expression.h"
#include "tree/timbuk.h"
#include "tree/top_down.h"

namespace hedge::automata {

tree::RankedAutomaton RankedTrees::load(const InputFile& file) {
  if (file.format == "tmb") return tree::read_timbuk(file.text, file.name, names(), budget());
  if (file.format == "rte") return tree::read_expression(file.text, file.name, names(), budget());
  if (file.format != "rtg") {
    throw AccessError({file.name}, "wrong-format",
                      "the command takes a .tmb, .rtg or .rte file here");
  }
  return tree::to_bottom_up(tree::read_grammar(file.text, file.name, names(), budget()));
}

std::string RankedTrees::write(const tree::RankedAutomaton& automaton) {
  const std::string format = job().result_format(kResults);
  if (format == "tmb") return tree::to_timbuk(automaton, names());
  if (format == "rtg") return tree::to_grammar(tree::to_top_down(automaton), names());
  if (format == "rte") return tree::to_expression(automaton, names(), budget());
  return tree::to_dot(automaton, names());
}

bool RankedTrees::accepts(const tree::RankedAutomaton& automaton, std::string_view text) {
  return tree::accepts(automaton, tree::read_tree(text, operand_name(), names()), budget());
}

namespace {

cli::Status finite(Job& job) {
  RankedTrees trees(job);
  const std::optional<tree::Pump> pump = tree::why_not_finite(trees.load(0));
  if (!pump) return yes(job.file_name(0) + " accepts finitely many trees");
  return no(job.file_name(0) + " accepts outer[loop[...loop[inner]]] for any number of loops:",
            fmt::format("outer: {}\nloop: {}\ninner: {}", trees.spell(pump->outer),
                        trees.spell(pump->loop), trees.spell(pump->inner)));
}

cli::Status top_down(Job& job) {
  RankedTrees trees(job);
  const auto stray = tree::why_not_deterministic_top_down(trees.load(0), job.budget());
  if (!stray) return yes("a deterministic top-down automaton accepts the language");
  return no(fmt::format("{} does not accept this tree, though each of its paths is in a tree that "
                        "it does accept:",
                        job.file_name(0)),
            trees.spell(*stray));
}

cli::Status path_closure(Job& job) {
  RankedTrees trees(job);
  return print(trees.write(tree::to_bottom_up(tree::path_closure(trees.load(0), job.budget()))));
}

cli::Status yield(Job& job) {
  RankedTrees trees(job);
  const tree::WordGrammar grammar = tree::yield(trees.load(0));
  return print(tree::to_string(grammar, trees.names()));
}

cli::Status rename(Job& job) {
  RankedTrees trees(job);
  const tree::RankedAutomaton automaton = trees.load(0);
  const std::vector<std::string> known(trees.names().begin(), trees.names().end());
  std::map<tree::LabelId, tree::LabelId> images;
  for (const std::string& change : std::span(job.arguments().operands()).subspan(1)) {
    const std::size_t equals = change.find('=', 1);
    if (equals == std::string::npos || equals + 1 == change.size()) {
      throw cli::UsageError(fmt::format("expected OLD=NEW, found {}", quote(change)));
    }
    const std::string old_name = change.substr(0, equals);
    if (std::find(known.begin(), known.end(), old_name) == known.end()) {
      throw cli::UsageError(fmt::format("the automaton has no symbol {}{}", quote(old_name),
                                        did_you_mean(old_name, known)));
    }
    images[trees.names().find(old_name)] = trees.names().intern(change.substr(equals + 1));
  }
  return print(trees.write(tree::rename(automaton, [&](tree::LabelId label) {
    return images.try_emplace(label, label).first->second;
  })));
}

}  // namespace

Area ranked_trees() {
  constexpr std::string_view kFiles = RankedTrees::kFiles;
  Area area{{{"tmb", "Ops"}, {"rtg", "rtg "}, {"rte", "rte "}},
            {},
            LanguageOperations<RankedTrees>::all()};
  area.commands = {
      {"top-down", "A", "tell whether a tree language is deterministic top-down",
       "If it is, path-closure writes its deterministic top-down automaton.",
       "hedge-automata top-down pairs.tmb"},
      {"path-closure",
       "A",
       "write the least deterministic top-down language that includes A's",
       "",
       "hedge-automata path-closure pairs.tmb --to rtg",
       {kToOption}},
      {"yield", "A", "write a context-free grammar for the words at the leaves of A's trees", "",
       "hedge-automata yield terms.tmb"},
      {"rename",
       "A OLD=NEW...",
       "write A with its tree symbols renamed",
       "Several symbols may get the same name.",
       "hedge-automata rename a.tmb and=op or=op",
       {kToOption}},
  };
  area.operations.insert(area.operations.end(),
                         {{"finite", {kFiles}, finite},
                          {"top-down", {kFiles}, top_down},
                          {"path-closure", {kFiles}, path_closure, RankedTrees::kResults},
                          {"yield", {kFiles}, yield},
                          {"rename", {kFiles}, rename, RankedTrees::kResults}});
  return area;
}

}  // namespace hedge::automata
