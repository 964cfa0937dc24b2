// ω-regular expressions. Each is a union of terms U V^ω, where U and V are expressions for finite
// words, and those are turned into automata and back by the `word` module.
#include <fmt/core.h>

#include "base/lexer.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "omega/condition_syntax.h"
#include "omega/conversion.h"
#include "omega/formats.h"
#include "omega/graph.h"
#include "omega/operations.h"
#include "omega/reduction.h"
#include "word/model_syntax.h"
#include "word/operations.h"

namespace hedge::omega {
namespace {

using word::ExprId;
using word::LetterId;

// A letter of a finite expression stands for a label.
using Labels = Interner<LetterId, Label>;

struct Term {
  ExprId prefix;
  ExprId period;
};

bool is_bare_symbol(char byte) {
  return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || byte == '_' ||
         (byte >= '0' && byte <= '9') || static_cast<unsigned char>(byte) >= 0x80;
}

class ExpressionReader {
 public:
  ExpressionReader(std::string_view text, const SourceName& file, Alphabet& alphabet,
                   Budget& budget)
      : lexer_(text, file),
        alphabet_(alphabet),
        budget_(budget),
        store_(budget.limits()),
        result_(alphabet) {}

  Automaton read() && {
    if (lexer_.accept_mark("%symbols")) {
      read_class();
      is_alphabet_declared_ = true;
    }
    const std::size_t start = lexer_.offset();
    const Part whole = choice();
    if (!lexer_.at_end()) lexer_.fail_expecting("a letter or an operator");
    if (whole.finite != word::kNothing) {
      lexer_.fail_at(start, "some words of the expression are finite; end each alternative in ^w");
    }
    for (const Term& term : whole.infinite) add_term(term);
    return trim(result_, budget_);
  }

 private:
  // The finite words and the infinite words of a part of the expression.
  struct Part {
    ExprId finite = word::kNothing;
    std::vector<Term> infinite = {};
  };

  // `.` is known only at the end. Until then it is written as the one label that no letter has.
  static constexpr Label kAnyLetter = diagram::kFalse;

  Part choice() {
    Part whole;
    std::vector<ExprId> finite;
    do {
      const Part option = sequence();
      finite.push_back(option.finite);
      whole.infinite.insert(whole.infinite.end(), option.infinite.begin(), option.infinite.end());
    } while (lexer_.accept_mark("|"));
    whole.finite = store_.choice(finite);
    return whole;
  }

  [[nodiscard]] bool at_symbol() const {
    return lexer_.at_string() || is_bare_symbol(lexer_.peek());
  }

  Part sequence() {
    std::vector<ExprId> items;
    Part last = factor();
    while (at_symbol() || std::string_view("([.<").find(lexer_.peek()) != std::string_view::npos) {
      if (!last.infinite.empty()) lexer_.fail("nothing can follow an infinite word");
      items.push_back(last.finite);
      last = factor();
    }
    const ExprId head = store_.sequence(items);
    for (Term& term : last.infinite) term.prefix = store_.sequence(head, term.prefix);
    items.push_back(last.finite);
    last.finite = store_.sequence(items);
    return last;
  }

  Part factor() {
    const NestingGuard guard(budget_, lexer_.position());
    Part part = atom();
    for (word::Bounds bounds;;) {
      const std::size_t start = lexer_.offset();
      const bool is_omega = lexer_.accept_mark("^w") || lexer_.accept_mark("^ω");
      if (!is_omega && !word::accept_repetition(lexer_, bounds)) return part;
      if (!part.infinite.empty()) lexer_.fail_at(start, "an infinite word cannot be repeated");
      part = is_omega ? Part{word::kNothing, {{word::kEmptyWord, part.finite}}}
                      : Part{store_.repeat(part.finite, bounds)};
    }
  }

  Part atom() {
    if (lexer_.accept_mark("(")) {
      Part inner = lexer_.peek() == ')' ? Part{word::kEmptyWord} : choice();
      lexer_.expect_mark(")");
      return inner;
    }
    if (lexer_.accept_mark(".")) return {store_.letter(labels_.intern(kAnyLetter))};
    const Label label = lexer_.peek() == '[' ? read_class() : read_letter();
    return {label == diagram::kFalse ? word::kNothing : store_.letter(labels_.intern(label))};
  }

  Label read_class() {
    Label any = diagram::kFalse;
    for (lexer_.expect_mark("["); !lexer_.accept_mark("]");)
      any = alphabet_.bdds().disjoin(any, read_letter());
    return any;
  }

  Label read_letter() {
    if (alphabet_.has_symbols()) return read_symbol();
    if (!lexer_.accept_mark("<")) lexer_.fail_expecting("a condition such as <a & !b>");
    const Label label = read_condition(lexer_, alphabet_, budget_);
    lexer_.expect_mark(">");
    return label;
  }

  Label read_symbol() {
    if (!at_symbol()) lexer_.fail_expecting("a letter");
    const std::size_t start = lexer_.offset();
    std::string name;
    if (lexer_.at_string()) {
      name = lexer_.string();
    } else {
      append_utf8(name, lexer_.take_character());
      lexer_.skip();
    }
    const Label label = alphabet_.symbol(name);
    if (is_alphabet_declared_ && !alphabet_.bdds().implies(label, own_letters_)) {
      lexer_.fail_at(start, fmt::format("{} is not in the alphabet", quote(name)));
    }
    own_letters_ = alphabet_.bdds().disjoin(own_letters_, label);
    return label;
  }

  // A hub state stands between the prefix and the periods.
  void add_term(const Term& term) {
    const StateId hub = result_.add_state();
    const word::Nfa prefix = word::to_automaton(store_, term.prefix, budget_);
    for (const StateId state : add_copy(prefix, hub, {})) result_.make_initial(state);
    if (store_.nullable(term.prefix)) result_.make_initial(hub);
    const word::Nfa period = word::to_automaton(store_, term.period, budget_);
    for (const StateId state : add_copy(period, hub, {Mark(0)})) {
      for (const Edge& edge : result_.edges(state)) result_.add_edge(hub, edge);
    }
  }

  // Where `nfa` may end a word, the copy may go to `hub` with `marks`. Gives its initial states.
  std::vector<StateId> add_copy(const word::Nfa& nfa, StateId hub, const Marks& marks) {
    const std::size_t offset = result_.state_count();
    for (const word::StateId state : nfa.states()) {
      const StateId copy = result_.add_state();
      for (const word::Edge& edge : nfa.edges(state)) {
        const Label label =
            labels_[edge.letter] == kAnyLetter ? own_letters_ : labels_[edge.letter];
        result_.add_edge(copy, {label, StateId(offset + edge.target.index())});
        if (nfa.is_final(edge.target)) result_.add_edge(copy, {label, hub, marks});
      }
    }
    std::vector<StateId> initial;
    for (const word::StateId state : nfa.initial_states())
      initial.emplace_back(offset + state.index());
    return initial;
  }

  Lexer lexer_;
  Alphabet& alphabet_;
  Budget& budget_;
  word::Expressions store_;
  Labels labels_;
  Label own_letters_ = alphabet_.has_symbols() ? diagram::kFalse : diagram::kTrue;
  bool is_alphabet_declared_ = false;
  Automaton result_;
};

// There is a term for each anchor: the words that lead to it, then its cycles.
class ExpressionWriter {
 public:
  ExpressionWriter(const Automaton& automaton, Budget& budget)
      : buchi_(reduce(to_buchi(automaton, budget), budget)),
        alphabet_(automaton.alphabet()),
        budget_(budget),
        store_(budget.limits()) {}

  std::string write() && {
    std::string text;
    const Components components(buchi_, budget_);
    for (Anchors anchors(arcs_of(buchi_)); anchors.advance();) {
      const ExprId period = paths(anchors.departures(), anchors.other_arcs(), anchors.state());
      const ExprId prefix = paths({}, approaches(anchors, components), anchors.state());
      if (!text.empty()) text += " | ";
      if (prefix != word::kEmptyWord)
        text += operand(prefix, store_.op(prefix) == word::Op::kChoice);
      text += operand(period, store_.op(period) != word::Op::kLetter) + "^w";
      budget_.require(Limit::kSchemaSize, text.size() >> 20U);
    }
    if (text.empty()) text = alphabet_.has_symbols() ? "[]" : "<false>^w";
    return declaration() + text + '\n';
  }

 private:
  // If the periods may use the anchor's whole component, a prefix need not depart from it.
  [[nodiscard]] Arcs approaches(const Anchors& anchors, const Components& components) const {
    Arcs arcs = arcs_of(buchi_);
    const std::size_t inner = components.inner_arcs(components.of(anchors.state())).size();
    if (inner == anchors.departures().size() + anchors.other_arcs().size()) {
      std::erase_if(arcs, [&](const Arc& arc) {
        return arc.source == anchors.state() && is_accepting(*arc.edge);
      });
    }
    return arcs;
  }

  // The words of the paths along `later` to `end`. They begin with one of `first`, or if there are
  // none, in an initial state.
  ExprId paths(const Arcs& first, const Arcs& later, StateId end) {
    word::Nfa nfa;
    while (nfa.state_count() < buchi_.state_count()) nfa.add_state();
    const word::StateId start = nfa.add_state();
    const auto add = [&](word::StateId source, const Edge& edge) {
      budget_.tick();
      nfa.add_edge(source, labels_.intern(edge.label), word::StateId(edge.target.index()));
    };
    for (const Arc& arc : first) add(start, *arc.edge);
    for (const Arc& arc : later) add(word::StateId(arc.source.index()), *arc.edge);
    if (first.empty()) {
      for (const StateId state : buchi_.initial_states())
        nfa.make_initial(word::StateId(state.index()));
    } else {
      nfa.make_initial(start);
    }
    nfa.make_final(word::StateId(end.index()));
    return word::to_expression(nfa, store_, budget_);
  }

  std::string operand(ExprId expr, bool needs_parentheses) {
    const word::Notation notation{
        .sequence = "", .choice = "|", .empty_word = "()", .nothing = "[]"};
    const auto spell = [&](LetterId letter) { return label_text(labels_[letter]); };
    const std::string text = word::to_text(store_, expr, spell, budget_, notation);
    return needs_parentheses ? '(' + text + ')' : text;
  }

  std::string symbols_text(Label label) {
    std::string text;
    for (const Letter& letter : alphabet_.letters(label, budget_)) {
      const std::string& name = alphabet_.symbol_name(letter);
      text +=
          count_characters(name) == 1 && is_bare_symbol(name.front()) ? name : string_literal(name);
    }
    return text;
  }

  std::string label_text(Label label) {
    if (!alphabet_.has_symbols()) return '<' + alphabet_.spell(label, budget_) + '>';
    used_ = alphabet_.bdds().disjoin(used_, label);
    const bool is_single = alphabet_.only(alphabet_.pick(label)) == label;
    return is_single ? symbols_text(label) : '[' + symbols_text(label) + ']';
  }

  std::string declaration() {
    if (!alphabet_.has_symbols() || used_ == alphabet_.all()) return "";
    return "%symbols [" + symbols_text(alphabet_.all()) + "]\n";
  }

  Automaton buchi_;
  Alphabet& alphabet_;
  Budget& budget_;
  word::Expressions store_;
  Labels labels_;
  Label used_ = diagram::kFalse;
};

}  // namespace

Alphabet::Kind expression_alphabet(std::string_view text, const SourceName& file) {
  for (Lexer lexer(text, file); !lexer.at_end();) {
    if (lexer.peek() == '<') return Alphabet::Kind::kPropositions;
    if (lexer.at_string()) {
      lexer.string();
    } else {
      lexer.expect_mark(lexer.rest().substr(0, 1));
    }
  }
  return Alphabet::Kind::kSymbols;
}

Automaton read_expression(std::string_view text, const SourceName& file, Alphabet& alphabet,
                          Budget& budget) {
  return ExpressionReader(text, file, alphabet, budget).read();
}

std::string to_expression(const Automaton& automaton, Budget& budget) {
  return ExpressionWriter(automaton, budget).write();
}

}  // namespace hedge::omega
