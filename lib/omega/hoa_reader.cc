// Reads the Hanoi Omega-Automata format, version 1.
#include <fmt/core.h>

#include <charconv>
#include <optional>
#include <unordered_map>

#include "base/scanner.h"
#include "base/wording.h"
#include "omega/alternating.h"
#include "omega/condition_syntax.h"
#include "omega/formats.h"

namespace hedge::omega {
namespace {

bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }
bool is_upper(char byte) { return byte >= 'A' && byte <= 'Z'; }
bool is_word_byte(char byte) {
  return is_digit(byte) || is_upper(byte) || (byte >= 'a' && byte <= 'z') || byte == '_' ||
         byte == '-' || byte == '.';
}

// After each method the cursor is at the start of a token.
class HoaTokens : public Scanner {
 public:
  HoaTokens(std::string_view text, const SourceName& file) : Scanner(text, file) { skip(); }

  bool accept_mark(std::string_view mark) {
    if (peek() != mark.front() || !accept(mark)) return false;
    skip();
    return true;
  }
  void expect_mark(std::string_view mark) {
    if (!accept_mark(mark)) fail_expecting(quote(mark));
  }

  [[nodiscard]] std::string_view peek_word() const {
    std::size_t length = 0;
    while (is_word_byte(peek(length))) ++length;
    return rest().substr(0, length);
  }
  [[nodiscard]] bool at_header_name() const {
    return !peek_word().empty() && peek(peek_word().size()) == ':';
  }
  std::string_view word(std::string_view what) {
    const std::string_view found = peek_word();
    if (found.empty()) fail_expecting(what);
    expect_mark(found);
    return found;
  }

  std::size_t number(std::string_view what) {
    const std::size_t start = offset();
    const std::string_view digits = take_while(is_digit);
    if (digits.empty()) fail_expecting(what);
    std::int32_t value = 0;
    if (std::from_chars(digits.data(), digits.data() + digits.size(), value).ec != std::errc()) {
      fail_at(start, "the number is too large");
    }
    skip();
    return static_cast<std::size_t>(value);
  }

  // A number below the `count` that `header` declares.
  std::size_t index(std::string_view what, std::size_t count, std::string_view header) {
    const std::size_t start = offset();
    const std::size_t value = number(what);
    if (value >= count) {
      fail_at(start, fmt::format("{} is too large for {}: \"{}\" declares {}, numbered from 0",
                                 value, what, header, count));
    }
    return value;
  }

  std::string string() {
    const std::size_t start = offset();
    if (!accept("\"")) fail_expecting("a string in quotes");
    std::string text;
    while (!accept_mark("\"")) {
      accept("\\");
      if (at_end()) fail_at(start, "the string is not closed");
      text += take(1);
    }
    return text;
  }

  // Moves to the next header item or the body.
  void skip_values() {
    while (!at_end() && !at_header_name() && !rest().starts_with("--")) {
      if (peek() == '"') {
        string();
      } else {
        expect_mark(peek_word().empty() ? rest().substr(0, 1) : peek_word());
      }
    }
  }

  void skip() {
    for (skip_space(); peek() == '/' && peek(1) == '*'; skip_space()) skip_comment();
  }

 private:
  void skip_comment() {
    const std::size_t start = offset();
    std::size_t depth = 0;
    do {
      if (at_end()) fail_at(start, "the comment is not closed");
      if (accept("/*")) {
        ++depth;
      } else if (accept("*/")) {
        --depth;
      } else {
        take(1);
      }
    } while (depth > 0);
  }
};

struct AcceptanceAlgebra {
  static Acceptance conjoin(Acceptance left, const Acceptance& right) {
    return std::move(left) & right;
  }
  static Acceptance disjoin(Acceptance left, const Acceptance& right) {
    return std::move(left) | right;
  }
  static Acceptance negate(const Acceptance& operand) { return operand.negated(); }
};

class HoaReader {
 public:
  HoaReader(std::string_view text, const SourceName& file, Alphabet& alphabet, Budget& budget)
      : tokens_(text, file), bdds_(alphabet.bdds()), budget_(budget), result_{&alphabet} {}

  AlternatingAutomaton read() && {
    read_header();
    while (tokens_.accept_mark("State:")) read_state();
    if (tokens_.rest().starts_with("--ABORT--")) tokens_.fail("the writer gave this automaton up");
    if (!tokens_.accept_mark("--END--"))
      tokens_.fail_expecting(R"(an edge, "State:" or "--END--")");
    if (!tokens_.at_end()) tokens_.fail("a file may hold only one automaton");
    return std::move(result_);
  }

 private:
  struct Item {
    std::string_view name;
    HoaTokens values;
  };

  // Items may come in any order, so they are found first and then read by kind.
  void read_header() {
    tokens_.expect_mark("HOA:");
    if (const auto version = tokens_.peek_word(); version != "v1" && !version.starts_with("v1.")) {
      tokens_.fail_expecting("the version \"v1\"");
    }
    std::vector<Item> items;
    for (tokens_.skip_values(); tokens_.at_header_name(); tokens_.skip_values()) {
      const std::size_t start = tokens_.offset();
      const std::string_view name = tokens_.word("a header");
      tokens_.expect_mark(":");
      if (!is_upper(name.front())) continue;
      check_item(name, start, items);
      items.push_back({name, tokens_});
    }
    const HoaTokens body = tokens_;
    tokens_.expect_mark("--BODY--");
    const auto read_all = [&](std::string_view name, void (HoaReader::*read_values)()) {
      bool is_present = false;
      for (const Item& item : items) {
        if (item.name != name) continue;
        is_present = true;
        tokens_ = item.values;
        (this->*read_values)();
        if (!tokens_.at_header_name() && tokens_.offset() != body.offset()) {
          tokens_.fail_expecting("the next header or \"--BODY--\"");
        }
      }
      return is_present;
    };
    read_all("States", &HoaReader::read_state_count);
    read_all("Start", &HoaReader::read_start);
    read_all("AP", &HoaReader::read_propositions);
    read_all("Alias", &HoaReader::read_alias);
    if (!read_all("Acceptance", &HoaReader::read_acceptance))
      body.fail("the header lacks \"Acceptance:\"");
    tokens_ = body;
    tokens_.expect_mark("--BODY--");
  }

  void check_item(std::string_view name, std::size_t start,
                  const std::vector<Item>& earlier) const {
    if (name == "Start" || name == "Alias") return;
    if (name == "State") tokens_.fail_at(start, "expected \"--BODY--\" before the first state");
    if (name != "States" && name != "AP" && name != "Acceptance") {
      tokens_.fail_at(start, fmt::format("the header {} is not known, and its capital letter says "
                                         "that it may not be ignored",
                                         quote(name)));
    }
    for (const Item& item : earlier) {
      if (item.name == name)
        tokens_.fail_at(start, fmt::format("the header {} is given twice", quote(name)));
    }
  }

  void read_state_count() { state_count_ = tokens_.number("the number of states"); }
  void read_start() { result_.initial.push_back(read_conjunction()); }

  void read_propositions() {
    const std::size_t count = tokens_.number("the number of propositions");
    SortedSet<Proposition> declared;
    while (propositions_.size() < count) {
      const std::size_t start = tokens_.offset();
      const std::string name = tokens_.string();
      const Proposition proposition = result_.alphabet->proposition(name);
      if (!declared.insert(proposition)) {
        tokens_.fail_at(start, fmt::format("the proposition {} is declared twice", quote(name)));
      }
      propositions_.push_back(bdds_.literal(proposition));
    }
  }

  void read_alias() {
    const std::size_t start = tokens_.offset();
    tokens_.expect("@");
    const std::string_view name = tokens_.word("the name of an alias");
    if (!aliases_.emplace(name, read_condition()).second) {
      tokens_.fail_at(start, fmt::format("the alias @{} is defined twice", name));
    }
  }

  void read_acceptance() {
    set_count_ = tokens_.number("the number of acceptance sets");
    budget_.require(Limit::kStates, set_count_, tokens_.position());
    const auto atom = [&] {
      if (tokens_.accept_mark("t")) return Acceptance::always();
      if (tokens_.accept_mark("f")) return Acceptance::never();
      const bool is_inf = tokens_.accept_mark("Inf");
      if (!is_inf && !tokens_.accept_mark("Fin"))
        tokens_.fail_expecting(R"("Inf", "Fin", "t" or "f")");
      tokens_.expect_mark("(");
      const Mark mark = tokens_.accept_mark("!") ? complement_of(read_mark()) : read_mark();
      tokens_.expect_mark(")");
      return is_inf ? Acceptance::inf(mark) : Acceptance::fin(mark);
    };
    AcceptanceAlgebra algebra;
    result_.acceptance = ConditionParser(tokens_, algebra, budget_, atom).disjunction();
  }

  // A new mark for the edges that lack `mark`.
  Mark complement_of(Mark mark) { return Mark(set_count_ + complemented_.intern(mark).index()); }

  Mark read_mark() { return Mark(tokens_.index("an acceptance set", set_count_, "Acceptance:")); }

  Marks read_marks(Marks marks) {
    if (!tokens_.accept_mark("{")) return marks;
    while (!tokens_.accept_mark("}")) marks.insert(read_mark());
    return marks;
  }

  StateId read_state_number() {
    const StateId state(tokens_.index("a state", state_count_, "States:"));
    if (state.index() >= budget_.limits().states)
      budget_.exceed(Limit::kStates, tokens_.position());
    while (result_.edges.size() <= state.index()) {
      budget_.add_states();
      result_.edges.add({});
    }
    return state;
  }

  Conjunction read_conjunction() {
    std::vector<StateId> states{read_state_number()};
    while (tokens_.accept_mark("&")) states.push_back(read_state_number());
    return Conjunction(std::move(states));
  }

  Label read_condition() {
    const auto atom = [&] {
      const std::size_t start = tokens_.offset();
      if (tokens_.accept_mark("t")) return diagram::kTrue;
      if (tokens_.accept_mark("f")) return diagram::kFalse;
      if (!tokens_.accept("@"))
        return propositions_[tokens_.index("a proposition", propositions_.size(), "AP:")];
      const std::string_view name = tokens_.word("the name of an alias");
      const auto alias = aliases_.find(name);
      if (alias == aliases_.end())
        tokens_.fail_at(start, fmt::format("the alias @{} is not defined before its use", name));
      return alias->second;
    };
    return ConditionParser(tokens_, bdds_, budget_, atom).disjunction();
  }

  // Large files repeat a few labels, so those without comments are remembered by their text.
  std::optional<Label> read_label() {
    if (!tokens_.accept_mark("[")) return std::nullopt;
    const std::string_view text = tokens_.rest().substr(0, tokens_.rest().find(']'));
    Label label;
    if (const auto known = labels_.find(text); known != labels_.end()) {
      tokens_.take(text.size());
      label = known->second;
    } else {
      label = read_condition();
      if (text.find('/') == std::string_view::npos) labels_.emplace(text, label);
    }
    tokens_.expect_mark("]");
    return label;
  }

  // The valuation in which proposition i has the value of bit i of `position`.
  Label implicit_label(std::size_t position) {
    Label label = diagram::kTrue;
    for (const Label proposition : propositions_) {
      label = position % 2 == 1 ? bdds_.conjoin(label, proposition)
                                : bdds_.subtract(label, proposition);
      position /= 2;
    }
    return label;
  }

  void read_state() {
    const std::optional<Label> state_label = read_label();
    const std::size_t start = tokens_.offset();
    const StateId state = read_state_number();
    if (is_defined_.grow_to(state))
      tokens_.fail_at(start, fmt::format("state {} is defined twice", state.index()));
    is_defined_[state] = true;
    if (tokens_.peek() == '"') tokens_.string();
    const Marks state_marks = read_marks({});

    std::size_t count = 0;
    std::size_t implicit = 0;
    for (; tokens_.peek() == '[' || is_digit(tokens_.peek()); ++count) {
      budget_.tick();
      if (state_label && tokens_.peek() == '[')
        tokens_.fail("the state has a label, so its edges may not");
      std::optional<Label> label = state_label ? state_label : read_label();
      if (!label) label = implicit_label(implicit++);
      read_edge(state, *label, state_marks);
    }
    constexpr std::size_t kMostImplicitBits = 62;
    const std::size_t bits = propositions_.size();
    if (implicit > 0 &&
        (implicit != count || count != std::size_t{1} << std::min(bits, kMostImplicitBits))) {
      tokens_.fail_at(start,
                      fmt::format("state {} needs a label on each edge, or else exactly 2^{} "
                                  "edges and no labels",
                                  state.index(), bits));
    }
  }

  void read_edge(StateId source, Label label, const Marks& state_marks) {
    Conjunction targets = read_conjunction();
    Marks marks = read_marks(state_marks);
    for (const Mark mark : complemented_) {
      if (!marks.contains(mark)) marks.insert(complement_of(mark));
    }
    if (label != diagram::kFalse)
      result_.edges[source].push_back({label, std::move(targets), std::move(marks)});
  }

  HoaTokens tokens_;
  diagram::Bdds& bdds_;
  Budget& budget_;
  AlternatingAutomaton result_;
  std::size_t state_count_ = SIZE_MAX;
  std::size_t set_count_ = 0;
  std::vector<Label> propositions_;
  std::unordered_map<std::string_view, Label> aliases_;
  std::unordered_map<std::string_view, Label> labels_;
  Interner<Id<struct ComplementedTag>, Mark> complemented_;
  IdVector<StateId, bool> is_defined_;
};

}  // namespace

AlternatingAutomaton read_alternating_hoa(std::string_view text, const SourceName& file,
                                          Alphabet& alphabet, Budget& budget) {
  return HoaReader(text, file, alphabet, budget).read();
}

Automaton read_hoa(std::string_view text, const SourceName& file, Alphabet& alphabet,
                   Budget& budget) {
  return remove_alternation(read_alternating_hoa(text, file, alphabet, budget), budget);
}

}  // namespace hedge::omega
