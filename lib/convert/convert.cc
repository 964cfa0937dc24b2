#include "convert/convert.h"

#include "convert/writers.h"

namespace hedge::convert {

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
