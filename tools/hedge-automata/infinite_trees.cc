#include "hedge-automata/area.h"

namespace hedge::automata {

Area infinite_trees() { return {}; }

}  // namespace hedge::automata
