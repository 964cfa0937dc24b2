#include "hedge-automata/area.h"

namespace hedge::automata {

Area arithmetic() { return {}; }

}  // namespace hedge::automata
