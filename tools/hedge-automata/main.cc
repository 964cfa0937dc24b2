#include "common/program.h"
#include "hedge-automata/area.h"

int main(int argc, char** argv) {
  using namespace hedge::automata;
  return hedge::cli::run_program(
      make_program({language_commands(), finite_words(), monoids(), ranked_trees(),
                    unranked_trees(), tree_transducers(), formula_commands(), monadic_logic(),
                    first_order_logic(), arithmetic(), infinite_words(), temporal_logic(),
                    pushdown_systems(), games(), infinite_trees(), infinite_logic()}),
      argc, argv);
}
