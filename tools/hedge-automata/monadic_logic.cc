// Monadic second-order logic: MONA's files, and sentences about finite words.
#include <algorithm>

#include "base/wording.h"
#include "hedge-automata/formulas.h"
#include "hedge-automata/languages.h"
#include "hedge-automata/words.h"
#include "logic/compile.h"
#include "logic/export.h"
#include "logic/models.h"
#include "logic/syntax.h"
#include "logic/words.h"
#include "tree/timbuk.h"

namespace hedge::automata {
namespace {

using logic::FormulaId;
using logic::Specification;
using logic::Structure;
using logic::VariableId;

Specification read_formula(Job& job, std::size_t operand, logic::Formulas& store) {
  const InputFile& file = job.files()[operand];
  Specification read = logic::read_specification(file.text, file.name, store, job.budget());
  if (read.structure == Structure::kS1s || read.structure == Structure::kS2s) {
    const std::string_view logic = read.structure == Structure::kS1s ? "s1s" : "s2s";
    throw AccessError({file.name}, "wrong-format",
                      fmt::format("a formula with the header {0} belongs in a .{0} file", logic));
  }
  if ((read.structure == Structure::kWords) != (file.format == "mso")) {
    throw AccessError({file.name}, "wrong-format",
                      R"(a .mso file, and no other, begins with "mso 1;")");
  }
  return read;
}

// Finite words as a Kind of languages.h, with sentences among the formats.
class Sentences : public Words {
 public:
  static constexpr std::string_view kFiles = "mso mata re";
  static constexpr std::string_view kResults = "mata re dot mso";

  explicit Sentences(Job& job) : Words(job), job_(job) {}

  Language load(std::size_t operand) {
    if (job_.files()[operand].format != "mso") return Words::load(operand);
    logic::Formulas store;
    store.letters() = names();
    const Specification read = read_formula(job_, operand, store);
    names() = store.letters();
    if (!read.variables.empty()) {
      throw AccessError({job_.files()[operand].name}, "free-variable",
                        "the command takes a sentence, but " +
                            quote(store.name(read.variables.front())) + " is free");
    }
    const FormulaId sentence = store.conjoin(read.formula, read.assumption);
    return {logic::to_automaton(store, sentence, read.alphabet, job_.budget()), read.alphabet};
  }

  std::string write(const Language& language) {
    if (job_.arguments().value("to") != "mso") return Words::write(language);
    logic::Formulas store;
    store.letters() = names();
    Specification result;
    result.structure = Structure::kWords;
    result.alphabet = language.alphabet;
    result.formula = logic::to_sentence(language.nfa, store, job_.budget());
    return logic::to_string(store, result, job_.budget());
  }

 private:
  Job& job_;
};

// The questions about the formulas of one job.
class Questions {
 public:
  explicit Questions(Job& job) : job_(job) {
    for (std::size_t operand = 0; operand < job.files().size(); ++operand) {
      files_.push_back(read_formula(job, operand, store_));
    }
  }

  cli::Status sat() { return report_model(job_, model_of(files_.front())); }

  // As in MONA, a formula whose restrictions allow no values at all is not valid.
  cli::Status valid() {
    Specification question = files_.front();
    question.formula = store_.negate(question.formula);
    const ModelText counter_model = model_of(question);
    question.formula = logic::Formulas::truth();
    if (counter_model || model_of(question)) return report_counter_model(job_, counter_model);
    return no("nothing meets the restrictions of " + job_.file_name(0));
  }

  cli::Status subset() {
    return report_implication(job_, std::bind_front(&Questions::model_of_only, this));
  }

  cli::Status equiv() {
    return report_equivalence(job_, std::bind_front(&Questions::model_of_only, this));
  }

  cli::Status translate() {
    const Specification& file = files_.front();
    Budget& budget = job_.budget();
    const bool is_tree = logic::is_branching(file.structure);
    const std::string own_format = is_tree ? "tmb" : "mata";
    const std::string format = job_.result_format(own_format);
    if (format != own_format && format != "dot") {
      throw cli::UsageError(
          fmt::format("for this file --to takes dot or {}, not {}", own_format, quote(format)));
    }
    const logic::Tracks tracks({}, logic::VariableSet(file.variables));
    const diagram::Automaton automaton = logic::compile(
        store_, store_.conjoin(file.formula, file.assumption), file.structure, tracks, budget);
    std::vector<std::string> names;
    for (const VariableId variable : tracks.variables()) names.push_back(store_.name(variable));
    if (format == "dot") return print(logic::to_dot(automaton, names, budget));
    if (is_tree) {
      tree::LabelNames labels;
      return print(tree::to_timbuk(
          logic::to_ranked_automaton(automaton, names.size(), labels, budget), labels));
    }
    word::LetterNames letters;
    return print(
        word::to_mata(logic::to_word_language(automaton, names.size(), letters, budget), letters));
  }

 private:
  ModelText model_of(const Specification& question) {
    const std::optional<logic::Model> model = logic::find_model(store_, question, job_.budget());
    if (!model) return std::nullopt;
    return logic::to_string(store_, *model, question.structure);
  }

  // A variable that only one file declares is free in both.
  ModelText model_of_only(std::size_t operand) {
    Specification question = files_[operand];
    const Specification& other = files_[1 - operand];
    if (question.structure != other.structure) {
      throw AccessError({job_.files().back().name}, "wrong-format",
                        "one formula is about words and the other about trees");
    }
    for (const VariableId variable : other.variables) {
      const auto namesake =
          std::find_if(question.variables.begin(), question.variables.end(),
                       [&](VariableId one) { return store_.name(one) == store_.name(variable); });
      if (namesake == question.variables.end()) {
        question.variables.push_back(variable);
      } else if (*namesake != variable) {
        throw AccessError({job_.files().back().name}, "wrong-order",
                          quote(store_.name(variable)) + " has different orders in the two files");
      }
    }
    std::vector<FormulaId> claims{other.formula, other.assumption};
    const VariableId position = store_.add_variable("p", logic::Sort::kPosition);
    for (const word::LetterId letter : question.alphabet - other.alphabet) {
      claims.push_back(store_.negate(store_.exists(position, store_.letter(letter, position))));
    }
    question.formula = store_.conjoin(question.formula, store_.negate(store_.all_of(claims)));
    return model_of(question);
  }

  Job& job_;
  logic::Formulas store_;
  std::vector<Specification> files_;
};

template <auto Question>
cli::Status ask(Job& job) {
  return (Questions(job).*Question)();
}

}  // namespace

Area monadic_logic() {
  Area area;
  area.formats = {{"mona", "ws"}, {"mso", "mso "}};
  for (const std::string_view format : {"mona", "mso"}) {
    area.operations.insert(area.operations.end(),
                           {{"sat", {format}, ask<&Questions::sat>},
                            {"valid", {format}, ask<&Questions::valid>},
                            {"subset", {format, format}, ask<&Questions::subset>},
                            {"equiv", {format, format}, ask<&Questions::equiv>}});
  }
  for (const std::string_view command : {"translate", "minimize"}) {
    area.operations.push_back({command, {"mona"}, ask<&Questions::translate>, "mata tmb dot"});
  }
  for (const Operation& operation : LanguageOperations<Sentences>::all()) {
    area.operations.push_back(operation);
  }
  constexpr std::string_view kFormulas =
      "A formula may be in WS1S, WS2S or M2L (.mona), or about finite words (.mso).";
  constexpr std::string_view kPairs =
      "Two monadic formulas (.mona or .mso) are compared by their models, and their free variables "
      "match by name. A sentence (.mso) may also stand for a word automaton.";
  area.supplements = {{"sat", kFormulas, {}},
                      {"valid", kFormulas, {}},
                      {"subset", kPairs, {}},
                      {"equiv", kPairs, {}},
                      {"translate",
                       "A monadic formula (.mona or .mso) translates to its minimal automaton, and "
                       "a word automaton to an existential sentence (mso).",
                       {}}};
  return area;
}

}  // namespace hedge::automata
