#include "tree/timbuk.h"

#include <fmt/core.h>

#include <charconv>

#include "base/scanner.h"
#include "base/wording.h"

namespace hedge::tree {
namespace {

bool is_name_byte(char byte) {
  return static_cast<unsigned char>(byte) > ' ' && byte != '(' && byte != ')' && byte != ',';
}

class TimbukReader {
 public:
  TimbukReader(std::string_view text, const SourceName& file, LabelNames& labels, Budget& budget,
               TimbukSource* source)
      : scanner_(text, file), labels_(labels), budget_(budget), source_(source) {}

  RankedAutomaton read() && {
    scanner_.skip_space();
    expect_keyword("Ops");
    while (!accept_keyword("Automaton")) read_declaration();
    checks_symbols_ = !automaton_.alphabet().empty();
    if (!accept_keyword("States")) {
      name("the automaton's name");
      expect_keyword("States");
    }
    while (!accept_keyword("Final")) state(listed_state("a state or \"Final States\""));
    expect_keyword("States");
    while (!accept_keyword("Transitions")) {
      automaton_.make_final(state(listed_state("a state or \"Transitions\"")));
    }
    while (!scanner_.at_end()) read_rule();
    if (source_ != nullptr) {
      for (const std::string_view state : states_) source_->state_names.add(std::string(state));
    }
    return std::move(automaton_);
  }

 private:
  [[nodiscard]] std::string_view peek_name() const {
    std::size_t length = 0;
    while (is_name_byte(scanner_.peek(length)) &&
           (scanner_.peek(length) != '-' || scanner_.peek(length + 1) != '>')) {
      ++length;
    }
    return scanner_.rest().substr(0, length);
  }

  std::string_view take(std::size_t bytes) {
    const std::string_view taken = scanner_.take(bytes);
    scanner_.skip_space();
    return taken;
  }

  std::string_view name(std::string_view what) {
    const std::size_t length = peek_name().size();
    if (length == 0) scanner_.fail_expecting(what);
    return take(length);
  }

  bool accept_keyword(std::string_view keyword) {
    return peek_name() == keyword && !take(keyword.size()).empty();
  }

  void expect_keyword(std::string_view keyword) {
    if (!accept_keyword(keyword)) scanner_.fail_expecting(quote(keyword));
  }

  bool accept_mark(char mark) { return scanner_.peek() == mark && !take(1).empty(); }

  std::string_view listed_state(std::string_view what) {
    std::string_view listed = name(what);
    if (listed.ends_with(":0")) listed.remove_suffix(2);
    return listed;
  }

  StateId state(std::string_view spelling) {
    return automaton_.ensure_state(states_.intern(spelling));
  }

  void read_declaration() {
    constexpr std::string_view kWanted = "a symbol with its arity, such as f:2, or \"Automaton\"";
    const std::size_t start = scanner_.offset();
    const std::string_view declaration = peek_name();
    const std::size_t colon = declaration.rfind(':');
    if (colon == 0 || colon == std::string_view::npos) scanner_.fail_expecting(kWanted);
    const char* const end = declaration.data() + declaration.size();
    std::size_t arity = 0;
    const auto [stop, error] = std::from_chars(declaration.data() + colon + 1, end, arity);
    if (error != std::errc() || stop != end) scanner_.fail_expecting(kWanted);
    if (arity > budget_.limits().states)
      budget_.exceed(Limit::kStates, scanner_.position_at(start));
    automaton_.declare({labels_.intern(declaration.substr(0, colon)), arity});
    take(declaration.size());
  }

  void read_rule() {
    budget_.tick();
    const std::size_t start = scanner_.offset();
    if (source_ != nullptr) source_->rule_positions.add(scanner_.position());
    const LabelId label = labels_.intern(name("a symbol"));
    children_.clear();
    if (accept_mark('(') && !accept_mark(')')) {
      do {
        children_.push_back(state(name("a state")));
      } while (accept_mark(','));
      if (!accept_mark(')')) scanner_.fail_expecting("\",\" or \")\"");
    }
    if (checks_symbols_ && !automaton_.alphabet().contains({label, children_.size()})) {
      scanner_.fail_at(start, explain_undeclared(label));
    }
    scanner_.expect("->");
    scanner_.skip_space();
    automaton_.add_rule(label, children_, state(name("a state")));
  }

  [[nodiscard]] std::string explain_undeclared(LabelId label) const {
    std::vector<std::string> declared;
    for (const Symbol& symbol : automaton_.alphabet()) {
      if (symbol.label == label) {
        return fmt::format("{} is declared with arity {}, but is used with arity {}",
                           quote(labels_[label]), symbol.arity, children_.size());
      }
      declared.push_back(labels_[symbol.label]);
    }
    return fmt::format("the symbol {} is not declared under Ops{}", quote(labels_[label]),
                       did_you_mean(labels_[label], declared));
  }

  Scanner scanner_;
  LabelNames& labels_;
  Budget& budget_;
  TimbukSource* source_;
  RankedAutomaton automaton_;
  Interner<StateId, std::string_view> states_;
  std::vector<StateId> children_;
  bool checks_symbols_ = false;
};

std::string timbuk_name(std::string_view label) {
  std::string name;
  for (const char byte : label) {
    const bool is_allowed = is_name_byte(byte) && !(byte == '>' && name.ends_with('-'));
    name += is_allowed ? std::string(1, byte) : fmt::format("%{:02X}", static_cast<int>(byte));
  }
  return name;
}

}  // namespace

RankedAutomaton read_timbuk(std::string_view text, const SourceName& file, LabelNames& names,
                            Budget& budget, TimbukSource* source) {
  return TimbukReader(text, file, names, budget, source).read();
}

std::string to_timbuk(const RankedAutomaton& automaton, const LabelNames& names) {
  std::string text = "Ops";
  for (const Symbol& symbol : automaton.alphabet()) {
    text += fmt::format(" {}:{}", timbuk_name(names[symbol.label]), symbol.arity);
  }
  text += "\nAutomaton A\nStates";
  for (const StateId state : automaton.states()) text += fmt::format(" q{}", state.index());
  text += "\nFinal States";
  for (const StateId state : automaton.states()) {
    if (automaton.is_final(state)) text += fmt::format(" q{}", state.index());
  }
  text += "\nTransitions\n";
  for (const RuleId id : automaton.rules()) {
    const Rule rule = automaton.rule(id);
    text += timbuk_name(names[rule.label]);
    char separator = '(';
    for (const StateId child : rule.children) {
      text += fmt::format("{}q{}", std::exchange(separator, ','), child.index());
    }
    text += fmt::format("{} -> q{}\n", rule.children.empty() ? "" : ")", rule.target.index());
  }
  return text;
}

}  // namespace hedge::tree
