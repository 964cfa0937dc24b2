#include "convert/convert.h"
#include "hedge-automata/languages.h"
#include "hedge-automata/schemas.h"
#include "hedge-automata/trees.h"
#include "schema/automaton.h"
#include "tree/dot.h"
#include "tree/timbuk.h"

namespace hedge::automata {
namespace {

std::vector<schema::Schema> load_automata(Job& job) {
  std::vector<schema::Schema> schemas;
  for (const InputFile& file : job.files()) {
    if (schema::has_only_elements(schemas.emplace_back(load_schema(file, job)))) continue;
    throw LimitReached({file.name}, "not-only-elements",
                       "the automaton has attributes, text or options, and this program's trees "
                       "have only labels; `hedge` compares and converts such schemas");
  }
  return schemas;
}

schema::ElementLabels labels_of(const std::vector<schema::Schema>& schemas) {
  std::vector<const schema::Schema*> all;
  all.reserve(schemas.size());
  for (const schema::Schema& one : schemas) all.push_back(&one);
  return schema::ElementLabels(all);
}

class UnrankedTrees : public Trees<tree::HedgeAutomaton> {
 public:
  static constexpr std::string_view kFiles = "ha tmb";
  static constexpr std::string_view kResults = "ha tmb dot";

  explicit UnrankedTrees(Job& job)
      : Trees(job), schemas_(load_automata(job)), labels_(labels_of(schemas_)) {
    names() = labels_.spellings();
  }

  tree::HedgeAutomaton load(std::size_t operand) {
    return schema::element_structure(schemas_[operand], labels_, budget());
  }

  std::string write(const tree::HedgeAutomaton& automaton) {
    const std::string format = job().arguments().value("to").value_or("ha");
    if (format == "dot") return tree::to_dot(automaton, names());
    if (format == "tmb") {
      const tree::RankedAutomaton encoding = tree::encode(automaton, names().intern("@"));
      return tree::to_timbuk(tree::trim(encoding), names());
    }
    Diagnostics losses;  // The format carries all that such a schema has.
    return convert::write(schema::to_schema(automaton, labels_, budget()),
                          {.format = convert::Format::kHedgeAutomaton}, budget(), losses);
  }

  bool accepts(const tree::HedgeAutomaton& automaton, std::string_view text) {
    Lexer lexer(text, operand_name());
    const tree::Tree tree = tree::read_term(lexer, [&] {
      const std::string name = lexer.name_or_string("a label");
      const std::size_t brace = name.starts_with('{') ? name.rfind('}') : std::string::npos;
      if (brace == std::string::npos) return labels_.label_of({"", name});
      return labels_.label_of({name.substr(1, brace - 1), name.substr(brace + 1)});
    });
    lexer.expect_end();
    return tree::accepts(automaton, tree, budget());
  }

 private:
  std::vector<schema::Schema> schemas_;
  schema::ElementLabels labels_;
};

}  // namespace

Area unranked_trees() { return {{{"ha", "ha "}}, {}, LanguageOperations<UnrankedTrees>::all()}; }

}  // namespace hedge::automata
