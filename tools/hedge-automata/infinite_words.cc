#include "hedge-automata/area.h"

namespace hedge::automata {

Area infinite_words() { return {}; }

}  // namespace hedge::automata
