#include "hedge-automata/area.h"

namespace hedge::automata {

Area monadic_logic() { return {}; }

}  // namespace hedge::automata
