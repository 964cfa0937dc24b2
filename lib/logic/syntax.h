// Formulas as text: MONA's language, and on the same grammar a format for finite words (`.mso`).
//
//   mso 1;
//   alphabet a, b, "+";
//   pred later_b(var1 x) = ex1 y: x < y & b(y);
//   all1 x: a(x) => later_b(x) | x = last;
//
// The header chooses the structure: `ws1s;` (or none), `m2l-str;`, `ws2s;`, `m2l-tree;`, `s1s;`,
// `s2s;` or `mso 1;`. `exfin X:` and `allfin X:` range over finite sets in S1S and S2S.
#pragma once

#include <string>
#include <string_view>

#include "base/diagnostic.h"
#include "logic/formula.h"

namespace hedge::logic {

// Predicates, terms and restrictions are spelled out, and M2L becomes WS1S or WS2S with a free set
// `$` of all positions. `x + 1 = y`, `x = 0` and comparisons of variables add no quantifier. Files
// that are included are looked for beside `file`. Throws SyntaxError, or LimitReached for the parts
// of MONA's language that are not supported.
[[nodiscard]] Specification read_specification(std::string_view text, const SourceName& file,
                                               Formulas& store, Budget& budget);

// The structure that a text's header names, without reading the rest. Throws SyntaxError.
[[nodiscard]] Structure structure_of(std::string_view text);

// One line in the readers' syntax. Bound variables are renamed where names would clash. Shared
// parts are written out, so the length is bounded only by Limits::witness_nodes.
[[nodiscard]] std::string to_string(const Formulas& store, FormulaId formula, Structure structure,
                                    Budget& budget);
// A whole file, with header and declarations. The structure is not kTrees, which has no header.
[[nodiscard]] std::string to_string(const Formulas& store, const Specification& specification,
                                    Budget& budget);

}  // namespace hedge::logic
