// The text formats of semilinear sets (`.sls`), linear maps (`.lin`) and context-free grammars
// (`.cfg`). The readers throw SyntaxError.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "arith/semilinear.h"
#include "base/diagnostic.h"

namespace hedge::arith {

struct Coordinates {
  Sort sort = Sort::kNatural;  // Or Sort::kInteger.
  std::vector<std::string> names;
};

struct NamedSet {
  Coordinates coordinates;
  SemilinearSet set;
};

struct NamedMap {
  Coordinates source;
  Coordinates target;
  LinearMap map;
};

[[nodiscard]] NamedSet read_semilinear(std::string_view text, const SourceName& file);
[[nodiscard]] std::string to_string(const NamedSet& named);

// Such as `(1, -2)`.
[[nodiscard]] Vector read_vector(std::string_view text, const SourceName& file,
                                 std::size_t dimension);
[[nodiscard]] std::string to_string(const Vector& vector);

[[nodiscard]] NamedMap read_linear_map(std::string_view text, const SourceName& file);

// It also reads what tree::to_string writes of a tree::WordGrammar.
[[nodiscard]] Grammar read_grammar(std::string_view text, const SourceName& file,
                                   word::LetterNames& names);

// Those of `first`, then the others of `second`. They are integers if either's are.
[[nodiscard]] Coordinates merge(Coordinates first, const Coordinates& second);
// The set in the `wider` coordinates, which include its own. Its members are 0 in the others.
[[nodiscard]] SemilinearSet embed(const NamedSet& named, const Coordinates& wider);

}  // namespace hedge::arith
