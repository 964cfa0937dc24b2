#include "common/program.h"
#include "hedge-automata/area.h"

int main(int argc, char** argv) {
  using namespace hedge::automata;
  return hedge::cli::run_program(
      make_program({language_commands(), finite_words(), monoids(), ranked_trees(),
                    unranked_trees(), tree_transducers()}),
      argc, argv);
}
