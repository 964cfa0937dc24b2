// Writes a compiled schema in another form.
//
// Whatever a format cannot carry is reported as a warning, with its place in the source schema.
// With no warning, a result other than a picture has the same valid documents as the schema.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/budget.h"
#include "base/diagnostic.h"
#include "schema/schema.h"

namespace hedge::convert {

enum class Format : std::uint8_t {
  kRelaxNg,         // rng
  kRelaxNgCompact,  // rnc
  kHedgeAutomaton,  // ha
  kTimbuk,          // tmb
  kGraphviz,        // dot: the automaton of one element's content model.
};

struct Options {
  Format format = Format::kRelaxNg;
  // The element that kGraphviz draws, as a local name or `{uri}local`. By default it is the first
  // document element.
  std::string element;
};

// Throws AccessError if there is no such element, and LimitReached.
[[nodiscard]] std::string write(const schema::Schema& schema, const Options& options,
                                Budget& budget, Diagnostics& diagnostics);

}  // namespace hedge::convert
