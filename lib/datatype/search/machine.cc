#include "datatype/search/machine.h"

#include <algorithm>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "base/unicode.h"

namespace hedge::datatype {
namespace {

constexpr bool is_space(char32_t character) {
  return character <= ' ' && is_xml_space(static_cast<char>(character));
}

// The operands that are still undecided, by number, with their states.
using Running = std::vector<std::pair<std::uint32_t, State>>;

class Junction final : public KeyedMachine<Running> {
 public:
  // One operand in the state `decisive` decides the whole.
  Junction(Machines operands, State decisive)
      : operands_(std::move(operands)), decisive_(decisive) {}

  State start() override {
    after_.clear();
    for (std::uint32_t index = 0; index < operands_.size(); ++index) {
      if (decides(index, operands_[index]->start())) return decisive_;
    }
    return finish();
  }

 private:
  State step(State state, char32_t character, Guess& guess) override {
    after_.clear();
    for (const auto& [index, inner] : key_of(state)) {
      if (decides(index, operands_[index]->next(inner, character, guess))) return decisive_;
    }
    return finish();
  }

  bool is_final(State state, Guess& guess) override {
    const bool outcome = decisive_ == kAccepted;
    for (const auto& [index, inner] : key_of(state)) {
      if (operands_[index]->accepts(inner, guess) == outcome) return outcome;
    }
    return !outcome;
  }

  bool decides(std::uint32_t index, State state) {
    if (state > kAccepted) after_.emplace_back(index, state);
    return state == decisive_;
  }
  State finish() { return after_.empty() ? sink(decisive_ == kRejected) : state_of(after_); }

  Machines operands_;
  State decisive_;
  Running after_;
};

class Negation final : public Machine {
 public:
  explicit Negation(Machine& operand) : operand_(operand) {}
  State start() override { return flip(operand_.start()); }

 private:
  static State flip(State state) { return state <= kAccepted ? sink(state == kRejected) : state; }
  State step(State state, char32_t character, Guess& guess) override {
    return flip(operand_.next(state, character, guess));
  }
  bool is_final(State state, Guess& guess) override { return !operand_.accepts(state, guess); }

  Machine& operand_;
};

// A space is passed on only when the next token starts, so that trailing ones never are.
class SpaceHandler final : public KeyedMachine<std::pair<State, Spacing>> {
 public:
  SpaceHandler(WhiteSpace white_space, Machine& inner) : white_space_(white_space), inner_(inner) {}
  State start() override { return wrap(inner_.start(), Spacing::kBeforeText); }

 private:
  State wrap(State inner, Spacing spacing) {
    return inner <= kAccepted ? inner : state_of({inner, spacing});
  }

  State step(State state, char32_t character, Guess& guess) override {
    auto [inner, spacing] = key_of(state);
    const bool spaces =
        white_space_ == WhiteSpace::kCollapseSpaces ? character == ' ' : is_space(character);
    if (white_space_ == WhiteSpace::kReplace) {
      return wrap(inner_.next(inner, spaces ? ' ' : character, guess), spacing);
    }
    if (spaces) return spacing == Spacing::kInToken ? wrap(inner, Spacing::kAfterSpace) : state;
    if (spacing == Spacing::kAfterSpace) inner = inner_.next(inner, ' ', guess);
    return wrap(inner_.next(inner, character, guess), Spacing::kInToken);
  }

  bool is_final(State state, Guess& guess) override {
    return inner_.accepts(key_of(state).first, guess);
  }

  WhiteSpace white_space_;
  Machine& inner_;
};

class RegexMachine final : public KeyedMachine<word::ExprId> {
 public:
  explicit RegexMachine(const Regex& regex) : regex_(regex), deriver_(regex.store, regex.root) {}
  State start() override { return wrap(deriver_.start()); }

 private:
  State wrap(word::ExprId expr) { return expr == word::kNothing ? kRejected : state_of(expr); }

  State step(State state, char32_t character, Guess& /*guess*/) override {
    State& next = steps_[std::uint64_t{state.index()} << 32U | character];
    if (!next.valid()) next = wrap(deriver_.derive(key_of(state), regex_, character));
    return next;
  }
  bool is_final(State state, Guess& /*guess*/) override {
    return deriver_.store().nullable(key_of(state));
  }

  const Regex& regex_;
  Deriver deriver_;
  std::unordered_map<std::uint64_t, State> steps_;
};

// A trie without nodes: a state is the range of the sorted literals that start with what was read.
class LiteralMachine final : public KeyedMachine<std::array<std::size_t, 3>> {
 public:
  LiteralMachine(std::vector<std::string> literals, Folding folding)
      : literals_(std::move(literals)), folding_(folding) {
    std::sort(literals_.begin(), literals_.end());
  }
  State start() override { return wrap(0, literals_.size(), 0); }

 private:
  State wrap(std::size_t first, std::size_t last, std::size_t depth) {
    if (first < last) return state_of({first, last, depth});
    return folding_ == Folding::kLocalName ? state_of({}) : kRejected;
  }

  State step(State state, char32_t character, Guess& /*guess*/) override {
    if (folding_ == Folding::kLocalName && character == ':') return start();
    if (folding_ == Folding::kNoSpaces && is_space(character)) return state;
    if (folding_ == Folding::kHexDigits && character >= 'a' && character <= 'f') {
      character -= 'a' - 'A';
    }
    std::string bytes;
    append_utf8(bytes, character);
    const std::array<std::size_t, 3> key = key_of(state);
    const auto order = [&](const std::string& literal) {
      return literal.compare(key[2], bytes.size(), bytes);
    };
    const std::string* all = literals_.data();
    const auto* first = std::partition_point(all + key[0], all + key[1],
                                             [&](auto& literal) { return order(literal) < 0; });
    const auto* last = std::partition_point(first, all + key[1],
                                            [&](auto& literal) { return order(literal) == 0; });
    return wrap(static_cast<std::size_t>(first - all), static_cast<std::size_t>(last - all),
                key[2] + bytes.size());
  }

  bool is_final(State state, Guess& /*guess*/) override {
    const auto [first, last, depth] = key_of(state);
    return first < last && literals_[first].size() == depth;
  }

  std::vector<std::string> literals_;
  Folding folding_;
};

class LengthCounter final : public KeyedMachine<std::pair<Count, Spacing>> {
 public:
  LengthCounter(Measure measure, word::Bounds bounds) : measure_(measure), bounds_(bounds) {}
  State start() override { return wrap(0, Spacing::kBeforeText); }

 private:
  State wrap(Count count, Spacing spacing) {
    if (count > bounds_.max) return kRejected;
    if (count >= bounds_.min && bounds_.max == kUnbounded) return kAccepted;
    return state_of({count, spacing});
  }
  State step(State state, char32_t character, Guess& /*guess*/) override {
    auto [count, spacing] = key_of(state);
    count += weigh(measure_, character, spacing);
    return wrap(count, spacing);
  }
  bool is_final(State state, Guess& /*guess*/) override {
    return key_of(state).first >= bounds_.min;
  }

  Measure measure_;
  word::Bounds bounds_;
};

class GuessedLength final : public Machine {
 public:
  explicit GuessedLength(word::Bounds bounds) : bounds_(bounds) {}
  State start() override { return State(kSinkCount); }

 private:
  State step(State state, char32_t /*character*/, Guess& /*guess*/) override { return state; }
  bool is_final(State /*state*/, Guess& guess) override {
    return bounds_.includes({guess.length, guess.length});
  }

  word::Bounds bounds_;
};

// What remains of the expression, and the items that the current token may still be. Between
// tokens there are none.
class ListMachine final : public KeyedMachine<std::pair<word::ExprId, Running>> {
 public:
  ListMachine(const word::Expressions& store, word::ExprId root, Machines items)
      : deriver_(store, root), items_(std::move(items)) {}
  State start() override { return between_tokens(deriver_.start()); }

 private:
  State between_tokens(word::ExprId rest) {
    return rest == word::kNothing ? kRejected : state_of({rest, {}});
  }

  word::ExprId after_token(State state, Guess& guess) {
    const auto& [rest, running] = key_of(state);
    if (running.empty()) return rest;
    std::vector<std::uint32_t> matched;
    for (const auto& [index, inner] : running) {
      if (items_[index]->accepts(inner, guess)) matched.push_back(index);
    }
    return deriver_.derive(rest, [&](word::LetterId letter) {
      return std::binary_search(matched.begin(), matched.end(), letter.index());
    });
  }

  State step(State state, char32_t character, Guess& guess) override {
    if (character == ' ') return between_tokens(after_token(state, guess));
    auto [rest, running] = key_of(state);
    if (running.empty()) {
      for (const word::LetterId letter : deriver_.first_letters(rest)) {
        running.emplace_back(letter.index(), items_[letter.index()]->start());
      }
    }
    for (auto& [index, inner] : running) inner = items_[index]->next(inner, character, guess);
    std::erase_if(running, [](const auto& item) { return item.second == kRejected; });
    return running.empty() ? kRejected : state_of({rest, std::move(running)});
  }

  bool is_final(State state, Guess& guess) override {
    return deriver_.store().nullable(after_token(state, guess));
  }

  Deriver deriver_;
  Machines items_;
};

// A state of the syntax, with the text so far if that is remembered.
class OracleMachine final : public KeyedMachine<std::pair<State, std::string>> {
 public:
  OracleMachine(Machine& syntax, Oracle oracle) : syntax_(syntax), oracle_(std::move(oracle)) {}
  State start() override { return state_of({syntax_.start(), {}}); }

 private:
  State step(State state, char32_t character, Guess& guess) override {
    const State inner = syntax_.next(key_of(state).first, character, guess);
    if (inner == kRejected) return kRejected;
    std::string text = key_of(state).second;
    if (oracle_.valuation == Valuation::kRemembered) append_utf8(text, character);
    return state_of({inner, std::move(text)});
  }

  bool is_final(State state, Guess& guess) override {
    const auto& [inner, text] = key_of(state);
    if (!syntax_.accepts(inner, guess)) return false;
    if (oracle_.valuation == Valuation::kRemembered) return oracle_.passes(text);
    if (guess.region != nullptr && guess.region->family == oracle_.family) {
      return oracle_.passes(guess.region->members.front());
    }
    guess.wanted = oracle_.family;
    return false;
  }

  Machine& syntax_;
  Oracle oracle_;
};

}  // namespace

unsigned weigh(Measure measure, char32_t character, Spacing& spacing) {
  if (measure == Measure::kCharacters) return 1;
  if (measure == Measure::kDigits) return is_space(character) || character == '=' ? 0 : 1;
  if (is_space(character)) {
    if (spacing == Spacing::kInToken) spacing = Spacing::kAfterSpace;
    return 0;
  }
  const Spacing before = std::exchange(spacing, Spacing::kInToken);
  if (measure == Measure::kItems) return before == Spacing::kInToken ? 0 : 1;
  return before == Spacing::kAfterSpace ? 2 : 1;
}

MachinePtr all_machine(Machines parts) {
  return std::make_unique<Junction>(std::move(parts), kRejected);
}
MachinePtr any_machine(Machines options) {
  return std::make_unique<Junction>(std::move(options), kAccepted);
}
MachinePtr not_machine(Machine& operand) { return std::make_unique<Negation>(operand); }
MachinePtr space_machine(WhiteSpace white_space, Machine& normalized) {
  return std::make_unique<SpaceHandler>(white_space, normalized);
}
MachinePtr regex_machine(const Regex& regex) { return std::make_unique<RegexMachine>(regex); }
MachinePtr literal_machine(std::vector<std::string> literals, Folding folding) {
  return std::make_unique<LiteralMachine>(std::move(literals), folding);
}
MachinePtr length_machine(Measure measure, word::Bounds bounds) {
  return std::make_unique<LengthCounter>(measure, bounds);
}
MachinePtr guessed_length_machine(word::Bounds bounds) {
  return std::make_unique<GuessedLength>(bounds);
}
MachinePtr list_machine(const word::Expressions& store, word::ExprId root, Machines items) {
  return std::make_unique<ListMachine>(store, root, std::move(items));
}
MachinePtr oracle_machine(Machine& syntax, Oracle oracle) {
  return std::make_unique<OracleMachine>(syntax, std::move(oracle));
}

}  // namespace hedge::datatype
