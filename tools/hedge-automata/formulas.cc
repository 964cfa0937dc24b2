#include "hedge-automata/area.h"

namespace hedge::automata {

Area formula_commands() {
  Area area;
  area.commands = {
      {"sat", "F", "tell whether formula F has a model", "If it has, a model is printed.",
       "hedge-automata sat protocol.mona"},
      {"valid", "F", "tell whether formula F always holds", "If not, a counter-model is printed.",
       "hedge-automata valid response.ltl"},
  };
  return area;
}

}  // namespace hedge::automata
