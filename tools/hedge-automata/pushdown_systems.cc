#include "hedge-automata/area.h"

namespace hedge::automata {

Area pushdown_systems() { return {}; }

}  // namespace hedge::automata
