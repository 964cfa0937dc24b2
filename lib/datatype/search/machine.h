// Lazy deterministic automata over characters, from which the language of a datatype is assembled.
//
// Two things are too costly or impossible to track in a state: where the value of a date, duration,
// QName or number with an exponent lies, and a very large length. For these a machine asks the
// search, which tries every answer that could make a difference.
#pragma once

#include <compare>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/ids.h"
#include "datatype/model.h"

namespace hedge::datatype {

using State = Id<struct MachineStateTag>;

// In every machine, these two stand for "whatever follows".
inline constexpr State kRejected{0};
inline constexpr State kAccepted{1};

// The texts, or for names the namespaces, on which all oracles of a family agree.
struct Region {
  Primitive family;
  std::vector<std::string> members;  // The plainest first.
};

struct Guess {
  const Region* region = nullptr;  // Of the token that has just ended.
  // Set by a machine that needed a region of this family and found none.
  std::optional<Primitive> wanted;
  Count length = 0;  // Of the whole text.
};

class Machine {
 public:
  virtual ~Machine() = default;

  virtual State start() = 0;
  State next(State state, char32_t character, Guess& guess) {
    return state <= kAccepted ? state : step(state, character, guess);
  }
  bool accepts(State state, Guess& guess) {
    return state <= kAccepted ? state == kAccepted : is_final(state, guess);
  }

 private:
  virtual State step(State state, char32_t character, Guess& guess) = 0;
  virtual bool is_final(State state, Guess& guess) = 0;
};

using MachinePtr = std::unique_ptr<Machine>;
using Machines = std::vector<Machine*>;

constexpr State sink(bool accepting) { return accepting ? kAccepted : kRejected; }
inline constexpr std::size_t kSinkCount = 2;

// A machine whose states, the sinks apart, stand for the distinct values of `Key`.
template <class Key>
class KeyedMachine : public Machine {
 protected:
  State state_of(const Key& key) { return State(keys_.intern(key).index() + kSinkCount); }
  // The reference lasts until the next call of `state_of`.
  [[nodiscard]] const Key& key_of(State state) const {
    return keys_[State(state.index() - kSinkCount)];
  }

 private:
  Interner<State, Key> keys_;
};

// What a length counts, in a raw text.
enum class Measure : std::uint8_t {
  kCharacters,
  kCollapsed,  // Characters that remain after collapsing.
  kItems,
  kDigits,  // Of binary data: all but white space and padding.
};

enum class Spacing : std::uint8_t { kBeforeText, kInToken, kAfterSpace };

// How much `character` adds to a length, from 0 to 2. Updates `spacing`.
unsigned weigh(Measure measure, char32_t character, Spacing& spacing);

// The outcomes of a comparison that pass.
struct Orders {
  bool less = false;
  bool equal = false;
  bool greater = false;

  [[nodiscard]] bool has(std::partial_ordering order) const {
    return (less && std::is_lt(order)) || (equal && std::is_eq(order)) ||
           (greater && std::is_gt(order));
  }
};

// How a text is read before it is compared with literals.
enum class Folding : std::uint8_t { kNone, kHexDigits, kNoSpaces, kLocalName };

// How machines learn the values of dates, durations and numbers with exponents.
enum class Valuation : std::uint8_t {
  kGuessed,     // Few states, but a path may have no text that fits its guesses.
  kRemembered,  // Exact, but the states are finite only if patterns allow few such texts.
};

struct Oracle {
  Primitive family;
  std::function<bool(std::string_view)> passes;
  Valuation valuation = Valuation::kGuessed;
};

// A machine refers to its operands, and to the Regex that it is given.
MachinePtr all_machine(Machines parts);
MachinePtr any_machine(Machines options);
MachinePtr not_machine(Machine& operand);
MachinePtr space_machine(WhiteSpace white_space, Machine& normalized);
MachinePtr regex_machine(const Regex& regex);
MachinePtr literal_machine(std::vector<std::string> literals, Folding folding);
MachinePtr length_machine(Measure measure, word::Bounds bounds);
MachinePtr guessed_length_machine(word::Bounds bounds);
// Reads collapsed text; letter n of the expression stands for `items[n]`.
MachinePtr list_machine(const word::Expressions& store, word::ExprId root, Machines items);
// The texts of `syntax` that pass.
MachinePtr oracle_machine(Machine& syntax, Oracle oracle);

// These two are right only on well-formed decimal numbers.
MachinePtr comparison_machine(Decimal constant, Orders passing);
MachinePtr digits_machine(FacetKind kind, Count most);
// Compares the fields of a well-formed date or time, from the left and without the zone, with those
// of `constant`, which has no zone and no negative year.
MachinePtr calendar_machine(Primitive primitive, std::string_view constant, Orders passing);

}  // namespace hedge::datatype
