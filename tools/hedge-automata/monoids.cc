// The algebra of word languages: monoids, identities, and the classes that they decide.
#include <fmt/core.h>

#include <array>

#include "base/wording.h"
#include "hedge-automata/languages.h"
#include "hedge-automata/schemas.h"
#include "hedge-automata/words.h"
#include "schema/automaton.h"
#include "word/classify.h"
#include "word/identity.h"
#include "word/operations.h"

namespace hedge::automata {
namespace {

using word::Language;
using word::Monoid;
using word::MonoidElement;

constexpr std::string_view kModelFiles = "mata re ha tmb dtd xsd rng rnc";

// The sequences of children, by name, that the elements called `wanted` can have.
Language content_model(const schema::Schema& schema, const std::string& wanted, Words& words,
                       Budget& budget) {
  const schema::ElementLabels labels(std::array{&schema});
  for (const std::string& spelling : labels.spellings()) words.names().intern(spelling);
  SortedSet<schema::ContentId> contents;
  std::vector<std::string> known;
  for (const schema::ElementType& type : schema.elements) {
    if (!type.names.is_finite() || !type.content.valid()) continue;
    for (const ExpandedName& name : type.names.listed_names()) {
      if (name.local == wanted || to_string(name) == wanted) contents.insert(type.content);
      known.push_back(name.local);
    }
  }
  if (contents.empty()) {
    throw AccessError({schema.source}, "unknown-element",
                      fmt::format("the schema gives no element {} a content{}", quote(wanted),
                                  did_you_mean(wanted, known)));
  }
  word::Nfa whole;
  for (const schema::ContentId content : contents) {
    whole = word::unite(whole, schema::child_sequences(schema, content, budget));
  }
  for (const word::StateId state : whole.states()) {
    std::vector<word::Edge> edges;
    for (const auto [type, target] : whole.edges(state)) {
      const schema::NameClass& names = schema.elements[schema::ElementId(type.index())].names;
      for (const tree::LabelId label : labels.labels_of(names)) {
        edges.push_back({word::LetterId(label.index()), target});
      }
    }
    whole.set_edges(state, std::move(edges));
  }
  return {whole, whole.letters()};
}

Language load_language(Job& job, Words& words) {
  const InputFile& file = job.files().front();
  if (is_among(file.format, Words::kFiles)) return words.load(0);
  const std::string element = job.arguments().required("element");
  return content_model(load_schema(file, job), element, words, job.budget());
}

Monoid monoid_of(const Language& language, Job& job) {
  return job.arguments().has("transition")
             ? Monoid::of_transitions(language.nfa, language.alphabet, job.budget())
             : Monoid::syntactic(language.nfa, language.alphabet, job.budget());
}

void print_table(const Monoid& monoid, Budget& budget) {
  const std::size_t width = std::to_string(monoid.size() - 1).size();
  std::string heading = fmt::format("\n{:>{}} |", "*", width);
  for (const MonoidElement column : monoid.elements()) {
    heading += fmt::format(" {:>{}}", column.index(), width);
  }
  print(heading + '\n');
  for (const MonoidElement row : monoid.elements()) {
    std::string line = fmt::format("{:>{}} |", row.index(), width);
    for (const MonoidElement column : monoid.elements()) {
      budget.add_states();
      line += fmt::format(" {:>{}}", monoid.multiply(row, column).index(), width);
    }
    print(line + '\n');
  }
}

cli::Status show_monoid(Job& job) {
  Words words(job);
  const Language language = load_language(job, words);
  const Monoid monoid = monoid_of(language, job);
  print(fmt::format("{} element{}\n", monoid.size(), monoid.size() == 1 ? "" : "s"));
  for (const MonoidElement element : monoid.elements()) {
    job.budget().tick();
    const word::Word shortest = monoid.word_of(element);
    print(fmt::format("{}: {}{}{}\n", element.index(), words.spell(shortest),
                      monoid.is_idempotent(element) ? ", idempotent" : "",
                      word::accepts(language.nfa, shortest) ? ", accepted" : ""));
  }
  if (job.arguments().has("table")) print_table(monoid, job.budget());
  return cli::Status::kYes;
}

cli::Status satisfies(Job& job) {
  const word::Identity identity(job.arguments().operands()[1], operand_name(), job.budget());
  Words words(job);
  const Monoid monoid = monoid_of(load_language(job, words), job);
  const bool is_semigroup = job.arguments().has("semigroup");
  std::vector<MonoidElement> range = monoid.proper_elements();
  if (!is_semigroup && (range.empty() || range.front() != word::kIdentity)) {
    range.insert(range.begin(), word::kIdentity);
  }
  const auto violation = identity.find_violation(monoid, range, job.budget());
  if (!violation) return yes("the identity holds");
  const auto spell = [&](MonoidElement element) {
    return words.spell(is_semigroup ? monoid.proper_word_of(element) : monoid.word_of(element));
  };
  std::string values;
  for (std::size_t at = 0; at < violation->values.size(); ++at) {
    values += fmt::format("{} = {}\n", identity.variables()[at], spell(violation->values[at]));
  }
  return no(fmt::format("the left side is [{}] and the right side is [{}] with:",
                        spell(violation->left), spell(violation->right)),
            values);
}

cli::Status recognizes(Job& job) {
  Words words(job);
  Language source = words.load(0);
  const Language target = words.load(1);
  source.alphabet = source.alphabet | target.alphabet;
  const word::Recognition found = word::recognize(monoid_of(source, job), target.nfa, job.budget());
  if (!found.conflict) {
    return yes(fmt::format("the monoid of {} recognises {}", job.file_name(0), job.file_name(1)));
  }
  return no(fmt::format("these words have the same image, and {} accepts only the first:",
                        job.file_name(1)),
            words.spell(found.conflict->inside) + '\n' + words.spell(found.conflict->outside));
}

// Each method gives the reason why the language is not in a class, or nothing if it is.
class Classifier {
 public:
  using Reason = std::optional<std::string>;

  explicit Classifier(Job& job)
      : budget_(job.budget()), words_(job), language_(load_language(job, words_)) {}

  Reason finite() {
    const Reason pump = words_.pump(language_.nfa);
    return pump ? Reason("it has all of " + *pump) : std::nullopt;
  }

  Reason cofinite() {
    const Reason pump = words_.pump(words_.complement(language_).nfa);
    return pump ? Reason("it has none of " + *pump) : std::nullopt;
  }

  Reason generalized_definite() {
    const auto effect = word::why_not_generalized_definite(syntactic(), budget_);
    if (!effect) return std::nullopt;
    return fmt::format("[{}] makes a difference between any number of [{}] on both sides",
                       words_.spell(effect->middle), words_.spell(effect->edge));
  }

  Reason group() {
    const auto letter = word::why_not_group_language(syntactic(), budget_);
    if (!letter) return std::nullopt;
    return fmt::format("no word undoes [{}]", words_.spell({&*letter, 1}));
  }

  Reason star_free() {
    const auto counter = word::why_not_star_free(syntactic(), budget_);
    if (!counter) return std::nullopt;
    return fmt::format("the powers of [{}] generate a group of order {}",
                       words_.spell(counter->generator), counter->order);
  }

 private:
  const Monoid& syntactic() {
    if (!monoid_) monoid_ = Monoid::syntactic(language_.nfa, language_.alphabet, budget_);
    return *monoid_;
  }

  Budget& budget_;
  Words words_;
  Language language_;
  std::optional<Monoid> monoid_;
};

cli::Status classify(Job& job) {
  struct Class {
    std::string_view name;
    Classifier::Reason (Classifier::*why_not)();
    std::string_view why;
  };
  constexpr std::array<Class, 5> kClasses{{
      {"finite", &Classifier::finite, "its automaton has no useful cycle"},
      {"co-finite", &Classifier::cofinite, "it lacks finitely many words"},
      {"generalized-definite", &Classifier::generalized_definite,
       "only the two ends of a long word matter"},
      {"group", &Classifier::group, "its syntactic monoid is a group"},
      {"star-free", &Classifier::star_free, "its syntactic monoid is aperiodic"},
  }};
  const std::optional<std::string> asked = job.arguments().value("is");
  Classifier classifier(job);
  for (const Class& one : kClasses) {
    if (asked && asked != one.name) continue;
    const Classifier::Reason reason = (classifier.*one.why_not)();
    if (asked) return reason ? no(*reason) : yes(one.why);
    print(fmt::format("{}: {}, {}\n", one.name, reason ? "no" : "yes", reason ? *reason : one.why));
  }
  if (asked)
    throw cli::UsageError(
        fmt::format("{} is not a class of languages of finite words", quote(*asked)));
  return cli::Status::kYes;
}

}  // namespace

Area monoids() {
  constexpr cli::Option kElement{"element", "NAME",
                                 "if A is a schema: the element whose content model is meant"};
  constexpr cli::Option kTransition{
      "transition", "", "take the automaton's transition monoid, not the syntactic one"};
  Area area{{{"dtd"}, {"xsd"}, {"rng"}, {"rnc"}}, {}, {}};
  area.commands = {
      {"classify",
       "A",
       "tell which classes a word language is in, and why",
       "The classes are the finite, co-finite, generalised-definite, group and star-free "
       "languages. "
       "A may also be a schema in any language: the words are then the sequences of children that "
       "an element can have.",
       "hedge-automata classify even.re --is star-free\n"
       "hedge-automata classify book.dtd --element chapter",
       {{"is", "CLASS", "ask about one class, and answer by the exit status", '\0',
         cli::Repeat::kOnce, "finite co-finite generalized-definite group star-free"},
        kElement,
        kCatalogOption}},
      {"monoid",
       "A",
       "list the syntactic monoid of a word language",
       "Each element is shown by its number and its shortest word.",
       "hedge-automata monoid even.re --table",
       {{"table", "", "also print the multiplication table"},
        kTransition,
        kElement,
        kCatalogOption}},
      {"satisfies",
       "A IDENTITY",
       "tell whether the syntactic monoid satisfies an identity",
       "An identity is made of one-letter variables, 1, parentheses, powers such as x^2, and x^w "
       "for the power of x that is idempotent.",
       "hedge-automata satisfies a.re 'xy = yx'\n"
       "hedge-automata satisfies a.re --semigroup 'x^w y x^w = x^w'",
       {{"semigroup", "", "let the variables stand only for words that are not empty"},
        kTransition,
        kElement,
        kCatalogOption}},
      {"recognizes",
       "A B",
       "tell whether the syntactic monoid of A recognises the language B",
       "It does if, for any two words with the same image in the monoid, B has both or neither.",
       "hedge-automata recognizes a.mata b.re --transition",
       {kTransition}},
  };
  area.operations = {{"classify", {kModelFiles}, classify},
                     {"monoid", {kModelFiles}, show_monoid},
                     {"satisfies", {kModelFiles}, satisfies},
                     {"recognizes", {Words::kFiles, Words::kFiles}, recognizes}};
  return area;
}

}  // namespace hedge::automata
