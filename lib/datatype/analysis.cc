// Cheap means come first: the descriptions may show an inclusion, or a natural text may answer the
// question. Only then is a machine built and searched.
#include "datatype/analysis.h"

#include <algorithm>
#include <array>

#include "base/unicode.h"
#include "datatype/build.h"
#include "datatype/model.h"
#include "datatype/search/counting.h"
#include "datatype/search/proposals.h"
#include "datatype/search/search.h"
#include "datatype/search/shortcuts.h"

namespace hedge::datatype {

// The examples of one type that have been asked for so far.
struct ExampleSeries {
  std::mutex mutex;
  std::vector<Literal> examples;
  ValueSet keys;
  std::uint64_t proposed = 0;
  std::optional<Finding> end;  // Why there are no more.
};

namespace {

constexpr std::uint64_t kFirstProposals = 4;
constexpr std::size_t kPatience = 64;  // Proposals in a row that may be of no use.

template <class Predicate>
bool any_type(const Question& question, Predicate holds) {
  return std::any_of(question.inside.begin(), question.inside.end(), holds) ||
         std::any_of(question.outside.begin(), question.outside.end(), holds);
}

bool lists_names(const DatatypeRef& type) {
  const Description& parts = type->description();
  return type->uses_scope() && (parts.enumeration || std::any_of(parts.members.begin(),
                                                                 parts.members.end(), lists_names));
}

// Says so if the text needs there to be no default namespace.
Found finish(Literal literal, const Question& question) {
  if (any_type(question, lists_names)) {
    const std::vector<std::string_view> tokens = split_at_space(literal.text);
    if (std::any_of(tokens.begin(), tokens.end(), is_ncname)) literal.bindings.bind("", "");
  }
  return literal;
}

bool is_plainly_empty(const Question& question) {
  return std::any_of(
      question.outside.begin(), question.outside.end(), [&](const DatatypeRef& larger) {
        return std::any_of(
            question.inside.begin(), question.inside.end(),
            [&](const DatatypeRef& smaller) { return plainly_includes(*larger, *smaller); });
      });
}

std::optional<Literal> try_natural_texts(const Question& question, Budget& budget) {
  for (std::uint64_t number = 0; number < kFirstProposals; ++number) {
    for (const DatatypeRef& type : question.inside) {
      Literal literal = propose(type->model(), Draw::numbered(number));
      if (question.is_answered_by(literal)) return literal;
    }
  }
  std::vector<Literal> texts = {{"a", {}}, {"1", {}}, {"0", {}}, {"-1", {}}, {"0.5", {}}};
  for (const DatatypeRef& type : question.outside) {
    if (!type->description().enumeration) add_borderline_texts(type->model(), texts);
  }
  for (const DatatypeRef& type : question.inside) add_borderline_texts(type->model(), texts);
  for (Literal& literal : texts) {
    budget.tick();
    if (question.is_answered_by(literal)) return std::move(literal);
  }
  return std::nullopt;
}

// A search counts only one kind of length by arithmetic. This tries the obvious for the others.
std::optional<Literal> try_long_texts(const Question& question) {
  const Literal start = propose(question.inside.front()->model(), Draw::numbered(0));
  std::optional<Literal> found;
  any_type(question, [&](const DatatypeRef& type) {
    const word::Bounds length = type->model().length;
    for (const Count size : {length.min, add_counts(length.max, 1)}) {
      for (const char padding : {'a', ' '}) {
        if (found || size > kLongestString || size <= start.text.size()) continue;
        Literal padded = start;
        padded.text.resize(size, padding);
        if (question.is_answered_by(padded)) found = std::move(padded);
      }
    }
    return found.has_value();
  });
  return found;
}

// A string of `type` whose value is none of those in `series`.
Finding find_new_value(const DatatypeRef& type, const ExampleSeries& series, Budget& budget) {
  Definition known = static_cast<const Definition&>(type->model());
  known.enumeration = series.examples;
  const std::array inside = {type};
  const std::array outside = {seal(std::move(known))};
  return search({inside, outside}, budget);
}

Finding next_example(const DatatypeRef& type, ExampleSeries& series, Budget& budget) {
  if (series.examples.empty()) {
    Finding first = find_difference(type, blank_strings(), budget);
    return std::holds_alternative<Found>(first) ? first : find_string({&type, 1}, {}, budget);
  }
  const std::size_t patience = kPatience + type->model().values.size();
  for (std::size_t misses = 0; misses < patience; ++misses) {
    budget.tick();
    Literal literal = propose(type->model(), Draw::numbered(series.proposed++));
    if (!is_blank(literal.text) && type->accepts(literal.text, literal.bindings) &&
        !series.keys.find(type->key(literal.text, literal.bindings)).valid()) {
      return literal;
    }
  }
  return find_new_value(type, series, budget);
}

}  // namespace

Finding find_string(std::span<const DatatypeRef> inside, std::span<const DatatypeRef> outside,
                    Budget& budget) {
  const DatatypeRef everything = any_string();
  const Question question{inside.empty() ? std::span(&everything, 1) : inside, outside};
  if (is_plainly_empty(question)) return None{};
  if (std::optional<Literal> natural = try_natural_texts(question, budget)) {
    return finish(std::move(*natural), question);
  }
  Finding finding = settle_by_counting(question);
  if (std::holds_alternative<Unknown>(finding)) finding = search(question, budget);
  if (std::holds_alternative<Unknown>(finding)) {
    if (std::optional<Literal> long_text = try_long_texts(question))
      finding = std::move(*long_text);
  }
  if (auto* found = std::get_if<Found>(&finding)) return finish(std::move(*found), question);
  return finding;
}

Finding find_difference(const DatatypeRef& smaller, const DatatypeRef& larger, Budget& budget) {
  return find_string({&smaller, 1}, {&larger, 1}, budget);
}

Finding example(const DatatypeRef& type, std::size_t index, Budget& budget) {
  const Model& model = type->model();
  {
    const std::lock_guard lock(model.mutex);
    if (!model.examples) model.examples = std::make_shared<ExampleSeries>();
  }
  ExampleSeries& series = *model.examples;
  const std::lock_guard lock(series.mutex);
  while (series.examples.size() <= index) {
    if (series.end) return *series.end;
    Finding next = next_example(type, series, budget);
    if (auto* found = std::get_if<Found>(&next)) {
      series.keys.intern(type->key(found->text, found->bindings));
      series.examples.push_back(finish(std::move(*found), {{&type, 1}, {}}));
    } else {
      series.end = std::move(next);
    }
  }
  return series.examples[index];
}

Finding sample(const DatatypeRef& type, std::uint64_t seed, Budget& budget) {
  for (std::size_t attempt = 0; attempt < kPatience; ++attempt) {
    budget.tick();
    Literal literal = propose(type->model(), Draw::random(Hash::of(seed, attempt)));
    if (type->accepts(literal.text, literal.bindings))
      return finish(std::move(literal), {{&type, 1}, {}});
  }
  Finding other = example(type, seed % kFirstProposals, budget);
  return std::holds_alternative<Found>(other) ? other : example(type, 0, budget);
}

}  // namespace hedge::datatype
