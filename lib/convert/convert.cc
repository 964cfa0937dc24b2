#include "convert/convert.h"

#include "convert/writers.h"

namespace hedge::convert {
namespace {

struct FormatName {
  Format format;
  std::string_view name;
  std::string_view long_name;
};

constexpr FormatName kFormats[] = {{Format::kRelaxNg, "rng", "relaxng"},
                                   {Format::kRelaxNgCompact, "rnc", "rnc"},
                                   {Format::kHedgeAutomaton, "ha", "ha"},
                                   {Format::kTimbuk, "tmb", "timbuk"},
                                   {Format::kGraphviz, "dot", "graphviz"}};

}  // namespace

std::optional<Format> format_called(std::string_view name) {
  for (const FormatName& known : kFormats) {
    if (name == known.name || name == known.long_name) return known.format;
  }
  return std::nullopt;
}

std::string write(const schema::Schema& schema, const Options& options, Budget& budget,
                  Diagnostics& diagnostics) {
  Losses losses(diagnostics);
  switch (options.format) {
    case Format::kRelaxNg: return write_relaxng(schema, relaxng::Syntax::kXml, budget, losses);
    case Format::kRelaxNgCompact:
      return write_relaxng(schema, relaxng::Syntax::kCompact, budget, losses);
    case Format::kHedgeAutomaton: return write_ha(schema, budget);
    case Format::kTimbuk: return write_timbuk(schema, budget, losses);
    default: return write_graphviz(schema, options.element, budget);
  }
}

}  // namespace hedge::convert
