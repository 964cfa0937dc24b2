// Questions about the valid documents of a schema: what an XPath expression can select in them, and
// whether a claim holds in them all.
//
//   const hedge::Answer answer = hedge::check_selection(schema, "//line[quantity > 100]");
//   if (answer) std::cout << answer.witness;
//
// As in <hedge/hedge.h>, a question returns its answer whatever goes wrong. Each witness has been
// validated, and the question evaluated on it. This header needs C++17.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "hedge/hedge.h"

namespace hedge::v1 {

struct NamespaceBinding {
  std::string prefix;  // If it is empty, the URI is that of element names without a prefix.
  std::string uri;
};

struct QueryOptions {
  std::string root;  // As in LoadOptions.
  // Besides the prefixes that the schema itself uses, over which these prevail.
  std::vector<NamespaceBinding> namespaces;
  // An XPath expression for the nodes at which others start; by default the document node. Claims
  // have no context.
  std::string context;
  bool ignore_xsi_type = false;  // Consider only documents without xsi:type.
  bool ignore_identity = false;  // Leave out ID, IDREF, ENTITY and key constraints.
  Limits limits;
};

// The diagnostics are remarks on a verdict, or the reason why there is none.
struct Answer : Result {
  std::string witness;  // The valid document that the verdict rests on; empty for a proof.
  std::string path;     // Of the node in it that shows the verdict, if one does.
};

// Can the XPath 1.0 `expression` select a node or, if it is no node-set, be true? With kYes comes a
// witness.
[[nodiscard]] HEDGE_API Answer check_selection(const Schema& schema, std::string_view expression,
                                               const QueryOptions& options = {});

// Does `outer` always select every node that `inner` does? With kNo comes a witness.
[[nodiscard]] HEDGE_API Answer check_containment(const Schema& schema, std::string_view inner,
                                                 std::string_view outer,
                                                 const QueryOptions& options = {});

// The verdict is kNo if the expression goes dead: it can select something under the old schema, as
// `before` shows, and nothing under the new one.
struct ExpressionFate {
  std::string expression;
  Location location;
  Verdict verdict = Verdict::kError;
  Answer before;
  Answer after;
};

// The verdict combines those of the expressions, and the diagnostics tell of each that is not well.
struct ExpressionReport : Result {
  std::vector<ExpressionFate> expressions;
};

// Which expressions go dead under `new_schema`? There is one on each line of `expressions`, but for
// blank lines and those that start with `#`. The limits apply to each. Prefixes are those of the
// old schema; under the new one their URIs are changed by `moved`.
[[nodiscard]] HEDGE_API ExpressionReport check_expressions(
    const Schema& old_schema, const Schema& new_schema, const Input& expressions,
    const QueryOptions& options = {}, const std::vector<NamespaceMapping>& moved = {});

// Does every valid document satisfy `claim`, such as "no footnote inside footnote" or
// "count(line) >= count(order)"? With kNo comes a witness.
[[nodiscard]] HEDGE_API Answer check_claim(const Schema& schema, std::string_view claim,
                                           const QueryOptions& options = {});

}  // namespace hedge::v1
