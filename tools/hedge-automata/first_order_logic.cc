#include "hedge-automata/area.h"

namespace hedge::automata {

Area first_order_logic() { return {}; }

}  // namespace hedge::automata
