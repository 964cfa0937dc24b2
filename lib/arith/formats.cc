#include "arith/formats.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/definitions.h"
#include "base/lexer.h"

namespace hedge::arith {
namespace {

constexpr Count kVersion = 1;

// Items between brackets, with commas between them.
template <class ReadItem>
void read_tuple(Lexer& lexer, ReadItem read_item) {
  lexer.expect_mark("(");
  if (lexer.accept_mark(")")) return;
  do read_item();
  while (lexer.accept_mark(","));
  lexer.expect_mark(")");
}

template <class Item, class Spell>
std::string tuple_text(const std::vector<Item>& items, Spell spell) {
  std::string text;
  for (const Item& item : items) text += (text.empty() ? "" : ", ") + spell(item);
  return "(" + text + ")";
}

void read_new_name(Lexer& lexer, std::vector<std::string>& names) {
  const std::size_t start = lexer.offset();
  std::string name = lexer.name_or_string("the name of a coordinate");
  if (std::find(names.begin(), names.end(), name) != names.end()) {
    lexer.fail_at(start, "there is already a coordinate " + quote(name));
  }
  names.push_back(std::move(name));
}

Coordinates read_coordinates(Lexer& lexer) {
  Coordinates coordinates;
  if (lexer.accept_keyword("integers")) {
    coordinates.sort = Sort::kInteger;
  } else if (!lexer.accept_keyword("naturals")) {
    lexer.fail_expecting(R"("naturals" or "integers")");
  }
  read_tuple(lexer, [&] { read_new_name(lexer, coordinates.names); });
  return coordinates;
}

Vector read_vector(Lexer& lexer, std::size_t dimension, Sort sort) {
  const std::size_t start = lexer.offset();
  Vector vector;
  read_tuple(lexer, [&] {
    if (lexer.peek() == '-' && sort == Sort::kNatural) {
      lexer.fail(R"(a natural cannot be negative; write "integers" before the coordinates)");
    }
    const int sign = lexer.accept_mark("-") ? -1 : 1;
    const std::optional<Integer> entry =
        Integer::parse(lexer.take_while([](char digit) { return digit >= '0' && digit <= '9'; }));
    if (!entry) lexer.fail_expecting("a number");
    lexer.skip();
    vector.push_back(sign * *entry);
  });
  if (vector.size() != dimension) {
    lexer.fail_at(start, fmt::format("expected a vector of length {}, found one of length {}",
                                     dimension, vector.size()));
  }
  return vector;
}

class GrammarReader {
 public:
  GrammarReader(std::string_view text, const SourceName& file, word::LetterNames& names)
      : lexer_(text, file), names_(names) {}

  Grammar read() {
    nonterminals_.define("");
    if (!lexer_.accept_keyword("start")) lexer_.fail_expecting(R"("start")");
    if (!lexer_.accept_keyword("none")) read_alternatives(Grammar::kStart);
    while (!lexer_.at_end()) {
      const NonterminalId head = nonterminals_.define(lexer_.name("a nonterminal"));
      lexer_.expect_mark("->");
      read_alternatives(head);
    }
    Diagnostics diagnostics = stop_at_first_error();
    nonterminals_.report_undefined(diagnostics);
    grammar_.nonterminal_count = nonterminals_.size();
    return std::move(grammar_);
  }

 private:
  // A name before an arrow begins the next rule.
  [[nodiscard]] bool at_item() const {
    return lexer_.at_string() || (!lexer_.peek_name().empty() && lexer_.peek_past_name() != '-');
  }

  void read_alternatives(NonterminalId head) {
    do {
      Rule rule{head, {}, {}};
      if (lexer_.accept_mark("(")) {
        lexer_.expect_mark(")");
      } else if (!at_item()) {
        lexer_.fail_expecting(R"text(a nonterminal, a letter in quotes or "()")text");
      }
      while (at_item()) rule.items.push_back({read_symbol(), read_bounds()});
      grammar_.rules.add(std::move(rule));
    } while (lexer_.accept_mark("|"));
  }

  // A letter gets a nonterminal whose name no other can have.
  NonterminalId read_symbol() {
    if (!lexer_.at_string()) {
      const SourcePosition position = lexer_.position();
      return nonterminals_.use(lexer_.name("a nonterminal"), position);
    }
    const std::string letter = lexer_.string();
    const NonterminalId next(nonterminals_.size());
    const NonterminalId id = nonterminals_.define(string_literal(letter));
    if (id == next) grammar_.rules.add({id, names_.intern(letter), {}});
    return id;
  }

  word::Bounds read_bounds() {
    if (lexer_.accept_mark("?")) return {0, 1};
    if (lexer_.accept_mark("*")) return {0, kUnbounded};
    if (lexer_.accept_mark("+")) return {1, kUnbounded};
    const std::size_t start = lexer_.offset();
    if (!lexer_.accept_mark("{")) return {};
    word::Bounds bounds;
    bounds.min = bounds.max = lexer_.number();
    if (lexer_.accept_mark(",")) bounds.max = lexer_.peek() == '}' ? kUnbounded : lexer_.number();
    lexer_.expect_mark("}");
    if (bounds.min > bounds.max) lexer_.fail_at(start, "the lower bound is above the upper one");
    return bounds;
  }

  Lexer lexer_;
  word::LetterNames& names_;
  Definitions<NonterminalId> nonterminals_{"nonterminal"};
  Grammar grammar_;
};

}  // namespace

NamedSet read_semilinear(std::string_view text, const SourceName& file) {
  Lexer lexer(text, file);
  lexer.expect_header("sls", kVersion);
  NamedSet named{read_coordinates(lexer), {}};
  named.set.dimension = named.coordinates.names.size();
  const auto next = [&] { return read_vector(lexer, named.set.dimension, named.coordinates.sort); };
  while (!lexer.at_end()) {
    LinearSet& part = named.set.parts.emplace_back(LinearSet{next(), {}});
    while (lexer.accept_mark("+")) {
      part.periods.insert(next());
      lexer.expect_mark("*");
    }
  }
  return named;
}

std::string to_string(const NamedSet& named) {
  std::string text = fmt::format("sls {}\n{}{}\n", kVersion,
                                 named.coordinates.sort == Sort::kInteger ? "integers" : "naturals",
                                 tuple_text(named.coordinates.names, name_literal));
  for (const LinearSet& part : named.set.parts) {
    text += to_string(part.base);
    for (const Vector& period : part.periods) text += " + " + to_string(period) + "*";
    text += '\n';
  }
  return text;
}

Vector read_vector(std::string_view text, const SourceName& file, std::size_t dimension) {
  Lexer lexer(text, file);
  Vector vector = read_vector(lexer, dimension, Sort::kInteger);
  lexer.expect_end();
  return vector;
}

std::string to_string(const Vector& vector) {
  return tuple_text(vector, [](const Integer& entry) { return entry.to_string(); });
}

NamedMap read_linear_map(std::string_view text, const SourceName& file) {
  Lexer lexer(text, file);
  lexer.expect_header("lin", kVersion);
  NamedMap named{read_coordinates(lexer), {}, {}};
  named.target.sort = named.source.sort;
  named.map.source_dimension = named.source.names.size();
  while (!lexer.at_end()) {
    read_new_name(lexer, named.target.names);
    lexer.expect_mark("=");
    named.map.rows.push_back(read_vector(lexer, named.map.source_dimension, Sort::kInteger));
    for (const Integer& entry : named.map.rows.back()) {
      if (entry < 0) named.target.sort = Sort::kInteger;
    }
  }
  return named;
}

Grammar read_grammar(std::string_view text, const SourceName& file, word::LetterNames& names) {
  return GrammarReader(text, file, names).read();
}

Coordinates merge(Coordinates first, const Coordinates& second) {
  if (second.sort == Sort::kInteger) first.sort = Sort::kInteger;
  for (const std::string& name : second.names) {
    if (std::find(first.names.begin(), first.names.end(), name) != first.names.end()) continue;
    first.names.push_back(name);
  }
  return first;
}

SemilinearSet embed(const NamedSet& named, const Coordinates& wider) {
  std::vector<std::size_t> places;
  for (const std::string& name : named.coordinates.names) {
    const auto place = std::find(wider.names.begin(), wider.names.end(), name);
    places.push_back(static_cast<std::size_t>(place - wider.names.begin()));
  }
  const auto widen = [&](const Vector& vector) {
    Vector wide(wider.names.size());
    for (std::size_t at = 0; at < places.size(); ++at) wide[places[at]] = vector[at];
    return wide;
  };
  SemilinearSet result{wider.names.size(), {}};
  for (const LinearSet& part : named.set.parts) {
    LinearSet& copy = result.parts.emplace_back(LinearSet{widen(part.base), {}});
    for (const Vector& period : part.periods) copy.periods.insert(widen(period));
  }
  return result;
}

}  // namespace hedge::arith
