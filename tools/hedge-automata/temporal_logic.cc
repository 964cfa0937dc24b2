#include "hedge-automata/area.h"

namespace hedge::automata {

Area temporal_logic() { return {}; }

}  // namespace hedge::automata
