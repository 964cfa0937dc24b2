#include "hedge-automata/area.h"

namespace hedge::automata {

Area infinite_logic() { return {}; }

}  // namespace hedge::automata
