// The `.ba` format, and the correspondence of its symbols with letters over propositions.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/lexer.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "omega/conversion.h"
#include "omega/formats.h"
#include "omega/graph.h"
#include "omega/operations.h"

namespace hedge::omega {
namespace {

constexpr std::string_view kArrow = "->";

class BaReader {
 public:
  BaReader(std::string_view text, const SourceName& file, Alphabet& alphabet, Budget& budget)
      : scanner_(text, file), budget_(budget), result_(alphabet) {}

  Automaton read() && {
    for (scanner_.skip_space(); !scanner_.at_end(); scanner_.skip_space()) read_line();
    if (names_.size() == 0) scanner_.fail_expecting("a state or a transition");
    if (result_.initial_states().empty()) result_.make_initial(StateId(0));
    return map_edges(result_, Acceptance::buchi(), [&](StateId source, const Edge& edge) {
      return Edge{edge.label, edge.target,
                  mark_if(accepting_.empty() || accepting_.contains(source))};
    });
  }

 private:
  void read_line() {
    budget_.tick();
    const std::string_view line = scanner_.rest().substr(0, scanner_.rest().find('\n'));
    if (line.find(',') == std::string_view::npos && line.find(kArrow) == std::string_view::npos) {
      const StateId state = read_state();
      has_transitions_ ? accepting_.insert(state) : result_.make_initial(state);
      return;
    }
    has_transitions_ = true;
    const Label label = result_.alphabet().symbol(read_name("a symbol"));
    scanner_.expect(",");
    const StateId source = read_state();
    scanner_.expect(kArrow);
    const StateId target = read_state();
    if (!scanner_.at_end()) scanner_.expect("\n");
    result_.add_edge(source, {label, target});
  }

  std::string_view read_name(std::string_view what) {
    const std::string_view name = trim_space(scanner_.take_while([&](char byte) {
      return byte != ',' && byte != '\n' && (byte != '-' || scanner_.peek(1) != '>');
    }));
    if (name.empty()) scanner_.fail_expecting(what);
    return name;
  }

  StateId read_state() {
    const auto [state, is_new] = names_.insert(read_name("a state"));
    if (!is_new) return state;
    budget_.add_states();
    return result_.add_state();
  }

  Scanner scanner_;
  Budget& budget_;
  Automaton result_;
  Interner<StateId, std::string_view> names_;
  BitSet<StateId> accepting_;
  bool has_transitions_ = false;
};

// The names of the propositions that hold in the letter that `symbol` stands for.
std::vector<std::string> propositions_of(const std::string& symbol) {
  if (!symbol.starts_with('{')) return {symbol};
  try {
    Lexer lexer(symbol, {});
    std::vector<std::string> names;
    for (lexer.expect_mark("{"); !lexer.accept_mark("}");)
      names.push_back(lexer.name_or_string("a name"));
    lexer.expect_end();
    return names;
  } catch (const SyntaxError&) {
    return {symbol};
  }
}

std::string symbol_of(const Letter& letter, const Alphabet& alphabet) {
  if (alphabet.has_symbols()) return alphabet.symbol_name(letter);
  std::vector<std::string> names;
  for (std::size_t at = 0; at < letter.size(); ++at) {
    if (letter[at]) names.push_back(alphabet.name(Proposition(at)));
  }
  if (names.size() == 1 && propositions_of(names[0]) == names) return names[0];
  // Sorted, so that files agree however they order their propositions.
  std::sort(names.begin(), names.end());
  std::string text;
  for (const std::string& name : names) text += (text.empty() ? "" : " ") + name_literal(name);
  return '{' + text + '}';
}

class BaWriter {
 public:
  BaWriter(const Automaton& automaton, Budget& budget)
      : buchi_(with_marks_on_states(to_buchi(automaton, budget), budget)), budget_(budget) {}

  std::string write() && {
    const std::vector<StateId> initial = buchi_.initial_states();
    // The format has one initial state.
    const std::string start = initial.size() == 1 ? name_of(initial[0]) : "[start]";
    text_ = start + '\n';
    if (initial.size() > 1) {
      for (const Arc& arc : arcs_from(buchi_, initial))
        add(arc.edge->label, start, name_of(arc.edge->target));
    }
    std::string accepting;
    for (const StateId state : buchi_.states()) {
      for (const Edge& edge : buchi_.edges(state))
        add(edge.label, name_of(state), name_of(edge.target));
      if (is_accepting(buchi_.edges(state).front())) accepting += name_of(state) + '\n';
    }
    // The alphabet of a file is the symbols that it uses.
    add(buchi_.alphabet().bdds().subtract(buchi_.alphabet().all(), used_), "[unused]", "[unused]");
    // With no state listed, all would accept.
    return std::move(text_) + (accepting.empty() ? "[start]\n" : accepting);
  }

 private:
  static std::string name_of(StateId state) { return fmt::format("[{}]", state.index()); }

  void add(Label label, std::string_view source, std::string_view target) {
    Alphabet& alphabet = buchi_.alphabet();
    used_ = alphabet.bdds().disjoin(used_, label);
    for (const Letter& letter : alphabet.letters(label, budget_)) {
      const std::string symbol = symbol_of(letter, alphabet);
      if (symbol.empty() || symbol != trim_space(symbol) ||
          symbol.find(kArrow) != std::string::npos ||
          symbol.find_first_of(",\n") != std::string::npos) {
        throw AccessError(
            {}, "unwritable-symbol",
            fmt::format("a .ba file cannot hold the symbol {}; use --to hoa", quote(symbol)));
      }
      text_ += fmt::format("{},{}->{}\n", symbol, source, target);
    }
  }

  Automaton buchi_;
  Budget& budget_;
  Label used_ = diagram::kFalse;
  std::string text_;
};

Letter valuation_of(const std::string& symbol, Alphabet& propositions) {
  Letter letter;
  for (const std::string& name : propositions_of(symbol)) {
    const std::size_t variable = propositions.proposition(name).index();
    letter.resize(std::max(letter.size(), variable + 1));
    letter[variable] = true;
  }
  return letter;
}

}  // namespace

Automaton read_ba(std::string_view text, const SourceName& file, Alphabet& alphabet,
                  Budget& budget) {
  return BaReader(text, file, alphabet, budget).read();
}

std::string to_ba(const Automaton& automaton, Budget& budget) {
  return BaWriter(automaton, budget).write();
}

void declare_propositions(Alphabet& symbols, Alphabet& propositions, Budget& budget) {
  for (const Letter& letter : symbols.letters(symbols.all(), budget)) {
    for (const std::string& name : propositions_of(symbols.symbol_name(letter)))
      propositions.proposition(name);
  }
}

Automaton over_propositions(const Automaton& automaton, Alphabet& propositions, Budget& budget) {
  Alphabet& symbols = automaton.alphabet();
  declare_propositions(symbols, propositions, budget);
  std::map<Label, Label> images;
  return relabel(automaton, propositions, [&](Label label) {
    Label& image = images.try_emplace(label, diagram::kFalse).first->second;
    if (image != diagram::kFalse) return image;
    for (const Letter& letter : symbols.letters(label, budget)) {
      const Label one = propositions.only(valuation_of(symbols.symbol_name(letter), propositions));
      image = propositions.bdds().disjoin(image, one);
    }
    return image;
  });
}

}  // namespace hedge::omega
