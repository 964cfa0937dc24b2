#include "word/projection.h"

#include <algorithm>
#include <unordered_map>

#include "base/scc.h"

namespace hedge::word {
namespace {

using PartId = Id<struct PartTag>;

class Muter {
 public:
  Muter(Expressions& store, const LetterSet& kept) : store_(store), kept_(kept) {}

  ExprId run(ExprId expr) {
    const ExprId result = project(expr);
    return result.valid() ? result : mute(expr);
  }

 private:
  ExprId mute(ExprId expr) {
    if (expr == kNothing) return kNothing;
    if (store_.nullable(expr)) return kEmptyWord;
    return store_.letter(LetterId(kFirstMutedLetter + expr.index()));
  }

  // An invalid id if `expr` has no kept letter.
  ExprId project(ExprId expr) {
    const Op op = store_.op(expr);
    if (op == Op::kLetter) return kept_.contains(store_.letter_of(expr)) ? expr : ExprId();
    if (const auto known = done_.find(expr); known != done_.end()) return known->second;
    std::vector<ExprId> parts;
    std::vector<ExprId> silent;
    const auto flush = [&] {
      if (!silent.empty()) parts.push_back(mute(store_.join(op, silent)));
      silent.clear();
    };
    for (const ExprId part : store_.parts(expr)) {
      const ExprId projected = project(part);
      if (!projected.valid()) {
        silent.push_back(part);
        continue;
      }
      if (op == Op::kSequence) flush();
      parts.push_back(projected);
    }
    if (parts.empty()) return done_[expr] = ExprId();
    flush();
    return done_[expr] = op == Op::kRepeat ? store_.repeat(parts[0], store_.bounds(expr))
                                           : store_.join(op, parts);
  }

  Expressions& store_;
  const LetterSet& kept_;
  std::unordered_map<ExprId, ExprId> done_;
};

// Groups of parts such that no two groups share a letter. Those of a sequence are runs, in order.
std::vector<std::vector<PartId>> independent_groups(const Expressions& store, Op op,
                                                    const std::vector<ExprId>& parts) {
  IdVector<PartId, std::vector<PartId>> ties(parts.size());
  std::unordered_map<LetterId, PartId> first_user;
  for (const PartId part : ties.ids()) {
    if (op == Op::kSequence && part.index() > 0) ties[part].emplace_back(part.index() - 1);
    for (const LetterId letter : store.letters(parts[part.index()])) {
      const PartId other = first_user.try_emplace(letter, part).first->second;
      ties[other].push_back(part);
      ties[part].push_back(other);
    }
  }
  return strongly_connected_components(ties);
}

}  // namespace

ExprId mute_all_but(Expressions& store, ExprId expr, const LetterSet& kept) {
  return Muter(store, kept).run(expr);
}

ExprId factor_interleaves(Expressions& store, ExprId expr) {
  if (store.op(expr) != Op::kChoice || !store.has_interleave(expr)) return expr;
  const auto parts_of = [&](ExprId option) {
    return store.op(option) == Op::kInterleave ? store.parts(option) : std::vector{option};
  };
  std::vector<ExprId> options = store.parts(expr);
  std::vector<ExprId> common = parts_of(options.front());
  for (const ExprId option : options) {
    const std::vector<ExprId> own = parts_of(option);
    std::vector<ExprId> shared;
    std::set_intersection(common.begin(), common.end(), own.begin(), own.end(),
                          std::back_inserter(shared));
    common = std::move(shared);
  }
  for (ExprId& option : options) {
    const std::vector<ExprId> own = parts_of(option);
    std::vector<ExprId> rest;
    std::set_difference(own.begin(), own.end(), common.begin(), common.end(),
                        std::back_inserter(rest));
    option = store.interleave(rest);
  }
  return store.interleave(store.interleave(common), store.choice(options));
}

std::optional<DisjointHalves> split_by_letters(Expressions& store, ExprId expr) {
  const Op op = store.op(expr);
  const std::vector<ExprId> parts = store.parts(expr);
  std::vector<std::vector<PartId>> groups = independent_groups(store, op, parts);
  if (groups.size() < 2) return std::nullopt;
  std::vector<ExprId> first;
  std::vector<ExprId> second;
  for (std::size_t at = 0; at < groups.size(); ++at) {
    std::sort(groups[at].begin(), groups[at].end());
    for (const PartId part : groups[at]) {
      (at < groups.size() / 2 ? first : second).push_back(parts[part.index()]);
    }
  }
  return DisjointHalves{store.join(op, first), store.join(op, second)};
}

}  // namespace hedge::word
