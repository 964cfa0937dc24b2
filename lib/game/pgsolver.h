// PGSolver's formats for parity games and their solutions.
//
//   parity 2;            paritysol 2;
//   0 2 0 1,2 "name";    0 0 1;
//   1 1 1 0;             1 0;
//   2 3 1 2;             2 1 2;
//
// A game's line has a vertex, its priority, its owner (0 is Even) and its successors. A solution's
// has a vertex, its winner and his move. The header gives the greatest vertex or any larger number.
#pragma once

#include <string>
#include <string_view>

#include "base/diagnostic.h"
#include "game/game.h"

namespace hedge::game {

struct ParityGame {
  Arena arena;
  Priorities priorities;
  IdVector<VertexId, Count> numbers;  // What the file calls the vertices, in ascending order.
  IdVector<VertexId, std::string> labels;

  // An invalid id if no vertex has this number.
  [[nodiscard]] VertexId find(Count number) const;
};

// The readers throw SyntaxError.
[[nodiscard]] ParityGame read_game(std::string_view text, const SourceName& file);
[[nodiscard]] Solution read_solution(std::string_view text, const SourceName& file,
                                     const ParityGame& game);

[[nodiscard]] std::string to_pgsolver(const ParityGame& game);
[[nodiscard]] std::string to_pgsolver(const Solution& solution, const ParityGame& game);

}  // namespace hedge::game
