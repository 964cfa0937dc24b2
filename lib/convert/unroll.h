// Rewrites the two operators of content models that RELAX NG lacks or restricts.
#pragma once

#include <optional>
#include <span>

#include "base/budget.h"
#include "convert/losses.h"
#include "schema/schema.h"

namespace hedge::convert {

// Validators expand definitions, so a repetition is not unrolled into more letters than this.
inline constexpr Count kMostUnrolled = 100'000;

// `body{bounds}` without a counter, in space that is logarithmic in the bounds. `weight` is the
// number of letters that `body` expands to. Beyond kMostUnrolled it warns and allows more.
word::ExprId unroll(word::Expressions& store, word::ExprId body, word::Bounds bounds, Count weight,
                    const SourcePosition& position, Losses& losses);

// Takes counters out of a schema's models, and the interleaves whose operands compete for a child.
class ModelUnroller {
 public:
  ModelUnroller(schema::Schema& schema, Budget& budget, Losses& losses)
      : schema_(schema), store_(schema.expressions), budget_(budget), losses_(losses) {}

  word::ExprId rewrite(word::ExprId model, const SourcePosition& position);

 private:
  word::ExprId rebuild(word::ExprId model, const SourcePosition& position);
  word::ExprId interleave(const std::vector<word::ExprId>& parts, const SourcePosition& position);
  // Of the elements in all `parts`; nothing if two of them share a name.
  std::optional<schema::NameClass> disjoint_names(std::span<const word::ExprId> parts) const;
  Count weight(word::ExprId model);

  schema::Schema& schema_;
  word::Expressions& store_;
  Budget& budget_;
  Losses& losses_;
  IdVector<word::ExprId, word::ExprId> rewritten_;
  IdVector<word::ExprId, Count> weights_;
};

}  // namespace hedge::convert
