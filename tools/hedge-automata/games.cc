#include "hedge-automata/area.h"

namespace hedge::automata {

Area games() { return {}; }

}  // namespace hedge::automata
