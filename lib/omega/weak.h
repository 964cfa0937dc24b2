// Weak automata: in each strongly connected component either all cycles are accepting or none is.
// The deterministic ones are closed under the Boolean operations, and minimise like automata on
// finite words once they are in Löding's normal form (2001).
#pragma once

#include <optional>

#include "omega/automaton.h"

namespace hedge::omega {

[[nodiscard]] bool is_weak(const Automaton& automaton, Budget& budget);

// `automaton` is weak and deterministic. This completes it and gives it Büchi marks on states,
// chosen for the states on no cycle in such a way that states with the same language of infinite
// words also have the same language of finite ones.
[[nodiscard]] Automaton weak_normal_form(const Automaton& automaton, Budget& budget);

// The least weak deterministic automaton for the language of any `automaton`; nothing if there is
// none. It has Büchi marks on states and no dead state, and automata of one language and alphabet
// come out equal, numbering included.
[[nodiscard]] std::optional<Automaton> minimize_weak(const Automaton& automaton, Budget& budget);

}  // namespace hedge::omega
