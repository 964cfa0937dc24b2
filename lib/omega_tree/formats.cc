#include "omega_tree/formats.h"

#include <fmt/core.h>

#include <map>

#include "base/definitions.h"
#include "base/lexer.h"
#include "omega/condition_syntax.h"
#include "omega_tree/construction.h"
#include "omega_tree/layers.h"
#include "omega_tree/marked.h"
#include "word/dot.h"

namespace hedge::omega_tree {
namespace {

using omega::Acceptance;
using omega::Mark;
using omega::Marks;

constexpr Count kMostPairs = 1000;
constexpr Count kMostPriorities = 1'000'000;

std::string_view keyword_of(bool has_symbols) { return has_symbols ? "symbols" : "propositions"; }

void expect_keyword(Lexer& lexer, std::string_view keyword) {
  if (!lexer.accept_keyword(keyword)) lexer.fail_expecting(quote(keyword));
}

Alphabet::Kind read_kind(Lexer& lexer) {
  lexer.expect_header("ita", 1);
  if (lexer.accept_keyword("symbols")) return Alphabet::Kind::kSymbols;
  if (!lexer.accept_keyword("propositions")) lexer.fail_expecting(R"("symbols" or "propositions")");
  return Alphabet::Kind::kPropositions;
}

// Calls `read_item` for each item of a list in braces, if one comes next.
template <class ReadItem>
void read_set(Lexer& lexer, ReadItem read_item) {
  if (!lexer.accept_mark("{") || lexer.accept_mark("}")) return;
  do {
    read_item();
  } while (lexer.accept_mark(","));
  lexer.expect_mark("}");
}

class Reader {
 public:
  Reader(std::string_view text, const SourceName& file, Alphabet& alphabet, Budget& budget)
      : lexer_(text, file), alphabet_(alphabet), budget_(budget) {}

  Automaton read() {
    read_alphabet();
    read_acceptance();
    expect_keyword(lexer_, "start");
    use_state();
    while (!lexer_.at_end()) read_rule();
    Diagnostics diagnostics = stop_at_first_error();
    states_.report_undefined(diagnostics);
    return is_parity_ ? with_marks_as_priorities() : to_parity(marked_, alphabet_, budget_);
  }

 private:
  void read_alphabet() {
    if ((read_kind(lexer_) == Alphabet::Kind::kSymbols) != alphabet_.has_symbols()) {
      lexer_.fail(fmt::format("this automaton is over {}, but the other is over {}",
                              keyword_of(!alphabet_.has_symbols()),
                              keyword_of(alphabet_.has_symbols())));
    }
    diagram::Bdds& bdds = alphabet_.bdds();
    letters_ = alphabet_.has_symbols() ? diagram::kFalse : diagram::kTrue;
    if (lexer_.peek_name() == "acceptance") return;
    do {
      const std::string name = lexer_.name_or_string("a name");
      names_[name] = alphabet_.has_symbols() ? alphabet_.symbol(name)
                                             : bdds.literal(alphabet_.proposition(name));
      letters_ = bdds.disjoin(letters_, names_[name]);
    } while (lexer_.accept_mark(","));
  }

  Count read_number_below(Count bound, std::string_view what) {
    const std::size_t start = lexer_.offset();
    const Count number = lexer_.number();
    if (number >= bound) lexer_.fail_at(start, fmt::format("{} must be less than {}", what, bound));
    return number;
  }

  void read_acceptance() {
    expect_keyword(lexer_, "acceptance");
    const auto pairs = [&] { return read_number_below(kMostPairs, "the number of pairs"); };
    if (lexer_.accept_keyword("co-buchi")) {
      marked_.acceptance = Acceptance::co_buchi();
    } else if (lexer_.accept_keyword("rabin")) {
      marked_.acceptance = Acceptance::rabin(pairs());
    } else if (lexer_.accept_keyword("streett")) {
      marked_.acceptance = Acceptance::streett(pairs());
    } else if (lexer_.accept_keyword("parity")) {
      is_parity_ = true;
    } else if (!lexer_.accept_keyword("buchi")) {
      lexer_.fail_expecting("buchi, co-buchi, parity, rabin or streett");
    }
    mark_count_ = is_parity_ ? kMostPriorities : marked_.acceptance.mark_count();
  }

  StateId use_state() {
    const SourcePosition position = lexer_.position();
    return states_.use(lexer_.name_or_string("a state"), position);
  }

  Label read_operand() {
    if (lexer_.accept_keyword("true")) return diagram::kTrue;
    if (lexer_.accept_keyword("false")) return diagram::kFalse;
    const std::size_t start = lexer_.offset();
    const std::string name = lexer_.name_or_string("a condition");
    if (const auto found = names_.find(name); found != names_.end()) return found->second;
    std::vector<std::string> known;
    known.reserve(names_.size());
    for (const auto& entry : names_) known.push_back(entry.first);
    lexer_.fail_at(start,
                   fmt::format("{} is not among the {}{}", quote(name),
                               keyword_of(alphabet_.has_symbols()), did_you_mean(name, known)));
  }

  Marks read_marks(Marks marks) {
    read_set(lexer_, [&] { marks.insert(Mark(read_number_below(mark_count_, "a mark"))); });
    return marks;
  }

  MarkedBranch read_branch(const Marks& shared) {
    const std::size_t start = lexer_.offset();
    MarkedBranch branch{use_state(), read_marks(shared)};
    if (is_parity_ && branch.marks.size() != 1) {
      lexer_.fail_at(start, "under parity acceptance a branch needs one mark, its priority");
    }
    return branch;
  }

  void read_rule() {
    const StateId source = states_.define(lexer_.name_or_string("a state"));
    lexer_.expect_mark("[");
    const Label condition = omega::ConditionParser(lexer_, alphabet_.bdds(), budget_, [this] {
                              return read_operand();
                            }).disjunction();
    lexer_.expect_mark("]");
    const Marks shared = read_marks({});
    lexer_.expect_mark("->");
    const MarkedBranch left = read_branch(shared);
    lexer_.expect_mark(",");
    marked_.rules.grow_to(source).push_back(
        {alphabet_.bdds().conjoin(condition, letters_), {left, read_branch(shared)}});
  }

  Automaton with_marks_as_priorities() {
    const auto plain = [](const MarkedBranch& branch) {
      return Branch{branch.target, (*branch.marks.begin()).index()};
    };
    const auto rules_of = [&](StateId state) {
      std::vector<Rule> rules;
      for (const MarkedRule& rule : marked_.rules[state]) {
        rules.push_back({rule.label, {plain(rule.branches[0]), plain(rule.branches[1])}});
      }
      return rules;
    };
    return reachable_part(alphabet_, Automaton::initial(), rules_of, budget_);
  }

  Lexer lexer_;
  Alphabet& alphabet_;
  Budget& budget_;
  std::map<std::string, Label> names_;
  Label letters_;  // Those of this file; the alphabet may have more.
  bool is_parity_ = false;
  Count mark_count_ = 0;
  Definitions<StateId> states_{"state"};
  MarkedAutomaton marked_;
};

Letter read_letter(Lexer& lexer, Alphabet& alphabet) {
  if (alphabet.has_symbols())
    return alphabet.pick(alphabet.symbol(lexer.name_or_string("a symbol")));
  if (lexer.peek() != '{') lexer.fail_expecting("the propositions that hold, in braces");
  Letter letter;
  read_set(lexer, [&] {
    const std::size_t place = alphabet.proposition(lexer.name_or_string("a proposition")).index();
    letter.resize(alphabet.size());
    letter[place] = true;
  });
  return letter;
}

std::string letter_text(const Letter& letter, const Alphabet& alphabet) {
  if (alphabet.has_symbols()) return name_literal(alphabet.symbol_name(letter));
  std::string text;
  for (const omega::Proposition proposition : IdRange<omega::Proposition>(letter.size())) {
    if (!letter[proposition.index()]) continue;
    text += (text.empty() ? "" : ", ") + name_literal(alphabet.name(proposition));
  }
  return '{' + text + '}';
}

// A name that would be taken for a keyword is in quotes.
std::string condition_text(Label label, Alphabet& alphabet, Budget& budget) {
  if (!alphabet.has_symbols()) return alphabet.spell(label, budget);
  if (label == alphabet.all()) return "true";
  std::string text;
  for (const Letter& letter : alphabet.letters(label, budget)) {
    text += (text.empty() ? "" : " | ") + omega::proposition_literal(alphabet.symbol_name(letter));
  }
  return text;
}

std::string declaration(const Alphabet& alphabet) {
  std::string text(keyword_of(alphabet.has_symbols()));
  for (const omega::Proposition one : alphabet.propositions()) {
    const std::string& name = alphabet.name(one);
    text += one.index() == 0 ? " " : ", ";
    text += name == "acceptance" ? string_literal(name) : omega::proposition_literal(name);
  }
  return text;
}

std::string state_text(StateId state) { return fmt::format("q{}", state.index()); }

}  // namespace

Alphabet::Kind alphabet_kind(std::string_view text, const SourceName& file) {
  Lexer lexer(text, file);
  return read_kind(lexer);
}

Automaton read_automaton(std::string_view text, const SourceName& file, Alphabet& alphabet,
                         Budget& budget) {
  return Reader(text, file, alphabet, budget).read();
}

std::string to_ita(const Automaton& automaton, Budget& budget) {
  const Layers layers(automaton, budget);
  const bool is_buchi = layers.automaton().greatest_priority() <= 1;
  const auto branch_text = [is_buchi](const Branch& branch) {
    if (is_buchi && branch.priority == 1) return state_text(branch.target);
    return fmt::format("{} {{{}}}", state_text(branch.target), branch.priority);
  };
  std::string text = fmt::format("ita 1\n{}\nacceptance {}\nstart q0\n",
                                 declaration(automaton.alphabet()), is_buchi ? "buchi" : "parity");
  for (const StateId state : automaton.states()) {
    const std::vector<Rule>& rules = layers.automaton().rules(state);
    if (rules.empty()) text += fmt::format("{0} [false] {{0}} -> {0}, {0}\n", state_text(state));
    for (const Rule& rule : rules) {
      text += fmt::format("{} [{}] -> {}, {}\n", state_text(state),
                          condition_text(rule.label, automaton.alphabet(), budget),
                          branch_text(rule.branches[0]), branch_text(rule.branches[1]));
    }
  }
  return text;
}

std::string to_dot(const Automaton& automaton, Budget& budget) {
  using Shape = word::Picture::Shape;
  word::Picture picture;
  picture.add_node("start", "", Shape::kPoint);
  picture.add_arrow("start", state_text(Automaton::initial()));
  std::size_t forks = 0;
  for (const StateId state : automaton.states()) {
    picture.add_node(state_text(state), state_text(state), Shape::kState);
    for (const Rule& rule : automaton.rules(state)) {
      const std::string fork = fmt::format("r{}", forks++);
      picture.add_node(fork, condition_text(rule.label, automaton.alphabet(), budget), Shape::kBox);
      picture.add_arrow(state_text(state), fork);
      for (const std::size_t side : kSides) {
        const Branch& branch = rule.branches[side];
        picture.add_arrow(fork, state_text(branch.target),
                          fmt::format("{} {{{}}}", side == 0 ? "left" : "right", branch.priority));
      }
    }
  }
  return picture.text();
}

RegularTree read_tree(std::string_view text, const SourceName& file, Alphabet& alphabet) {
  Lexer lexer(text, file);
  Diagnostics diagnostics = stop_at_first_error();
  Definitions<NodeId> names("tree");
  RegularTree tree;
  do {
    const SourcePosition position = lexer.position();
    const NodeId id = names.define_once(lexer.name_or_string("a name"), position, diagnostics);
    lexer.expect_mark("=");
    Node node{read_letter(lexer, alphabet), {}};
    for (const std::size_t side : kSides) {
      lexer.expect_mark(side == 0 ? "(" : ",");
      const SourcePosition use = lexer.position();
      node.children[side] = names.use(lexer.name_or_string("a name"), use);
    }
    lexer.expect_mark(")");
    tree.grow_to(id) = std::move(node);
    lexer.accept_mark(";");
  } while (!lexer.at_end());
  names.report_undefined(diagnostics);
  return tree;
}

std::string to_string(const RegularTree& tree, const Alphabet& alphabet) {
  std::string text;
  for (const NodeId id : tree.ids()) {
    const Node& node = tree[id];
    text += fmt::format("{}t{} = {}(t{}, t{})", text.empty() ? "" : "; ", id.index(),
                        letter_text(node.letter, alphabet), node.children[0].index(),
                        node.children[1].index());
  }
  return text;
}

}  // namespace hedge::omega_tree
