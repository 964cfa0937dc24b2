#include "base/definitions.h"
#include "common/console.h"
#include "hedge-automata/languages.h"
#include "hedge-automata/trees.h"
#include "tree/dot.h"
#include "tree/transducer.h"
#include "typecheck/run.h"

namespace hedge::automata {
namespace {

constexpr std::string_view kTransducerResults = "btt dot";

tree::Transducer load(RankedTrees& trees, std::size_t operand) {
  const InputFile& file = trees.job().files()[operand];
  return tree::read_transducer(file.text, file.name, trees.names(), trees.budget());
}

cli::Status write(RankedTrees& trees, const tree::Transducer& transducer) {
  return print(trees.job().result_format(kTransducerResults) == "dot"
                   ? tree::to_dot(transducer, trees.names())
                   : tree::to_btt(transducer, trees.names()));
}

cli::Status translate(Job& job) {
  RankedTrees trees(job);
  return write(trees, load(trees, 0));
}

cli::Status compose(Job& job) {
  RankedTrees trees(job);
  const tree::Transducer first = load(trees, 0);
  return write(trees, tree::compose(first, load(trees, 1), job.budget()));
}

cli::Status apply(Job& job) {
  constexpr std::size_t kDefaultCount = 10;
  RankedTrees trees(job);
  const tree::Transducer transducer = load(trees, 0);
  const tree::Tree input =
      tree::read_tree(job.arguments().operands()[1], operand_name(), trees.names());
  const std::size_t most = job.arguments().number("count", 1).value_or(kDefaultCount);
  const std::vector<tree::SharedTree> outputs = tree::apply(transducer, input, most, job.budget());
  for (const tree::SharedTree& output : outputs) print(trees.spell(output) + '\n');
  return outputs.empty() ? no("the tree has no output") : cli::Status::kYes;
}

cli::Status transform(Job& job) {
  const InputFile& file = job.files().front();
  Diagnostics first_error = stop_at_first_error();
  const typecheck::Transducer transducer =
      typecheck::read_transducer(file.text, file.name, first_error, job.budget());
  const std::string& path = job.arguments().operands()[1];
  const xml::Tree document(path == "-" ? xml::Source::standard_input() : xml::Source::file(path),
                           xml::Resolver({.catalogs = job.arguments().values("catalog")}),
                           job.budget());
  const auto run = typecheck::find_plan(transducer, document.root(), job.budget());
  if (const auto* failure = std::get_if<Diagnostic>(&run)) {
    const SourcePosition& place = failure->position;
    cli::standard_error().write_message(
        {place.file.text(), place.line, place.column, "error", failure->message, failure->path});
    return cli::Status::kNo;
  }
  return print(typecheck::write_output(std::get<typecheck::Plan>(run), transducer, document.root(),
                                       job.budget()));
}

cli::Status empty(Job& job) {
  RankedTrees trees(job);
  const auto input = trees.example(tree::domain(load(trees, 0), job.budget()));
  return input ? no("this tree has an output:", *input) : yes("no tree has an output");
}

cli::Status domain(Job& job) {
  RankedTrees trees(job);
  return print(trees.write(tree::domain(load(trees, 0), job.budget())));
}

template <auto Construction>
cli::Status map_language(Job& job) {
  RankedTrees trees(job);
  const tree::Transducer transducer = load(trees, 0);
  return print(trees.write(Construction(transducer, trees.load(1), job.budget())));
}

cli::Status check_types(Job& job) {
  RankedTrees trees(job);
  const tree::Transducer transducer = load(trees, 0);
  const tree::RankedAutomaton inputs = trees.load(job.read(job.arguments().required("input")));
  const tree::RankedAutomaton outputs = trees.load(job.read(job.arguments().required("output")));
  if (const auto error = tree::find_type_error(transducer, inputs, outputs, job.budget())) {
    return no("this input has an output that is not of the output type:",
              fmt::format("input: {}\noutput: {}", trees.spell(error->input),
                          trees.spell(error->output)));
  }
  if (job.arguments().has("partial")) return yes("every output is of the output type");
  const auto stuck = trees.difference(inputs, tree::domain(transducer, job.budget()));
  return stuck ? no("this input has no output (--partial allows that):", *stuck)
               : yes("every input has an output, and every output is of the output type");
}

}  // namespace

Area tree_transducers() {
  constexpr std::string_view kTrees = RankedTrees::kFiles;
  constexpr std::string_view kResults = RankedTrees::kResults;
  Area area{{{"btt", "btt "}}, {}, {}};
  area.commands = {
      {"apply",
       "T TREE",
       "print the outputs of the transducer T for a tree",
       "The exit status is 1 if there is none.",
       "hedge-automata apply swap.btt 'f(a, g(b))'",
       {{"count", "N", "print at most so many outputs; 10 by default"}}},
      {"transform",
       "T DOC",
       "print the output of the transducer T for an XML document",
       "If there are several, earlier rules are preferred. The exit status is 1 if there is none.",
       "hedge-automata transform order-1-to-2.btt order.xml",
       {kCatalogOption}},
      {"domain",
       "T",
       "write an automaton for the trees that have an output",
       "",
       "hedge-automata domain swap.btt",
       {kToOption}},
      {"image",
       "T A",
       "write an automaton for the outputs of the trees of A",
       "T may not copy a subtree, since the result then need not be regular.",
       "hedge-automata image swap.btt inputs.tmb",
       {kToOption}},
      {"preimage",
       "T A",
       "write an automaton for the trees that have an output in A",
       "",
       "hedge-automata preimage double.btt outputs.tmb",
       {kToOption}},
      {"compose",
       "T U",
       "write the transducer that does T and then U",
       "T must not copy, or U must be deterministic.",
       "hedge-automata compose swap.btt double.btt",
       {kToOption}},
      {"typecheck",
       "T",
       "tell whether T turns every input tree into output trees",
       "The answer is exact, also where T both copies and chooses. For XML and its schemas, use "
       "`hedge typecheck`.",
       "hedge-automata typecheck --input in.tmb --output out.tmb double.btt",
       {{"input", "FILE", "the automaton of the input trees"},
        {"output", "FILE", "the automaton of the allowed output trees"},
        {"partial", "", "allow inputs that have no output"}}},
  };
  area.operations = {{"translate", {"btt"}, translate, kTransducerResults},
                     {"compose", {"btt", "btt"}, compose, kTransducerResults},
                     {"apply", {"btt"}, apply},
                     {"transform", {"btt"}, transform},
                     {"empty", {"btt"}, empty},
                     {"domain", {"btt"}, domain, kResults},
                     {"image", {"btt", kTrees}, map_language<tree::image>, kResults},
                     {"preimage", {"btt", kTrees}, map_language<tree::inverse_image>, kResults},
                     {"typecheck", {"btt"}, check_types}};
  return area;
}

}  // namespace hedge::automata
