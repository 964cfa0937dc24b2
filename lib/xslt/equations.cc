#include "xslt/equations.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "base/interner.h"
#include "base/scc.h"
#include "word/occurrences.h"

namespace hedge::xslt {

// Puts solutions in the place of unknowns. Unlike word::Substitution it keeps the word of an
// unknown together when that is one of a few interleaved letters.
class Equations::Substitution {
 public:
  explicit Substitution(Equations& equations)
      : equations_(equations), words_(equations.words_), weights_(words_, {equations.weighty_}) {}

  ExprId operator()(ExprId expr) {
    const word::Op op = words_.op(expr);
    if (op == word::Op::kNothing || op == word::Op::kEmptyWord) return expr;
    if (op == word::Op::kLetter) {
      const LetterId letter = words_.letter_of(expr);
      return is_unknown(letter) ? equations_.solution(letter) : expr;
    }
    if (const auto known = done_.find(expr); known != done_.end()) return known->second;
    words_.budget().tick();
    std::vector<ExprId> parts = words_.parts(expr);
    if (op == word::Op::kInterleave) return done_[expr] = interleave(parts);
    for (ExprId& part : parts) part = (*this)(part);
    return done_[expr] = op == word::Op::kRepeat ? words_.repeat(parts[0], words_.bounds(expr))
                                                 : words_.join(op, parts);
  }

 private:
  ExprId interleave(const std::vector<ExprId>& parts) {
    constexpr std::size_t kMostPermuted = 6;
    std::vector<ExprId> blocks;
    std::vector<ExprId> others;
    bool has_long_block = false;
    for (const ExprId part : parts) {
      const ExprId image = (*this)(part);
      const Count weight = weights_.range(image).max;
      const bool is_block = weight > 0 && lengths_.range(part).max == 1;
      has_long_block |= is_block && weight > 1;
      (is_block ? blocks : others).push_back(image);
    }
    others.push_back(has_long_block && blocks.size() <= kMostPermuted ? permutations(blocks)
                                                                      : words_.interleave(blocks));
    return words_.interleave(others);
  }

  ExprId permutations(const std::vector<ExprId>& blocks) {
    std::vector<ExprId> of_subset(std::size_t{1} << blocks.size(), kNothing);
    of_subset[0] = kEmptyWord;
    for (std::size_t subset = 1; subset < of_subset.size(); ++subset) {
      for (std::size_t first = 0; first < blocks.size(); ++first) {
        const std::size_t bit = std::size_t{1} << first;
        if ((subset & bit) == 0) continue;
        of_subset[subset] = words_.choice(of_subset[subset],
                                          words_.sequence(blocks[first], of_subset[subset - bit]));
      }
    }
    return of_subset.back();
  }

  Equations& equations_;
  Words& words_;
  word::Occurrences weights_;
  word::Occurrences lengths_{words_, {}};
  std::unordered_map<ExprId, ExprId> done_;
};

// One group of unknowns that use each other. All others that they use are solved.
class Equations::Recursion {
 public:
  using Definitions = std::unordered_map<LetterId, ExprId>;

  Recursion(Equations& equations, const std::vector<LetterId>& members, Definitions definitions)
      : equations_(equations),
        words_(equations.words_),
        members_(members),
        definitions_(std::move(definitions)),
        recursive_(words_, {[this](LetterId own) { return definitions_.contains(own); }}) {}

  void solve() {
    for (const LetterId member : members_) gather(definitions_[member]);
    const ExprId stretch = Substitution(equations_)(words_.choice(stretches_));
    const ExprId any = words_.star(stretch);
    const ExprId some =
        words_.sequence(std::vector{words_.star(words_.without(stretch, equations_.weighty_)),
                                    words_.with(stretch, equations_.weighty_), any});
    const std::unordered_set<LetterId> light = find_light_members();
    for (const LetterId member : members_) {
      equations_.solution(member) = light.contains(member) ? any : some;
    }
    Substitution unfold(equations_);
    for (const LetterId member : members_) definitions_[member] = unfold(definitions_[member]);
    for (const LetterId member : members_) equations_.solution(member) = definitions_[member];
  }

 private:
  bool is_recursive(ExprId expr) { return recursive_.range(expr).max > 0; }

  void gather(ExprId expr) {
    if (!is_recursive(expr)) return stretches_.push_back(expr);
    if (!gathered_.insert(expr).second) return;
    if (words_.op(expr) == word::Op::kInterleave) {
      for (const LetterId letter : words_.letters(expr)) gather(words_.letter(letter));
      return;
    }
    std::vector<ExprId> run;
    for (const ExprId part : words_.parts(expr)) {
      if (words_.op(expr) == word::Op::kSequence && !is_recursive(part)) {
        run.push_back(part);
      } else {
        stretches_.push_back(words_.sequence(std::exchange(run, {})));
        gather(part);
      }
    }
    stretches_.push_back(words_.sequence(run));
  }

  // Those that have a word without a weighty terminal.
  std::unordered_set<LetterId> find_light_members() {
    std::unordered_set<LetterId> light;
    word::Occurrences solved(words_, {equations_.weighty_});
    const LetterTest is_heavy = [&](LetterId letter) {
      if (!is_unknown(letter)) return equations_.weighty_(letter);
      if (definitions_.contains(letter)) return !light.contains(letter);
      return solved.range(equations_.solution(letter)).min > 0;
    };
    for (std::size_t before = SIZE_MAX; std::exchange(before, light.size()) != light.size();) {
      word::Occurrences weights(words_, {is_heavy});
      for (const LetterId member : members_) {
        words_.budget().tick();
        if (weights.range(definitions_[member]).min == 0) light.insert(member);
      }
    }
    return light;
  }

  Equations& equations_;
  Words& words_;
  const std::vector<LetterId>& members_;
  Definitions definitions_;
  word::Occurrences recursive_;
  std::unordered_set<ExprId> gathered_;
  std::vector<ExprId> stretches_;
};

ExprId Equations::solve(ExprId expr) {
  using OpenId = Id<struct OpenTag>;
  Interner<OpenId, LetterId> open;
  const auto open_unknowns = [&](ExprId user) {
    std::vector<OpenId> found;
    for (const LetterId letter : words_.letters(user)) {
      if (is_unknown(letter) && !solution(letter).valid()) found.push_back(open.intern(letter));
    }
    return found;
  };
  open_unknowns(expr);
  IdVector<OpenId, ExprId> definitions;
  IdVector<OpenId, std::vector<OpenId>> uses;
  while (definitions.size() < open.size()) {
    words_.budget().add_states();
    const OpenId id = definitions.add(define_(open[OpenId(definitions.size())]));
    uses.add(open_unknowns(definitions[id]));
  }
  Substitution substitute(*this);
  for (const std::vector<OpenId>& group : strongly_connected_components(uses)) {
    const std::vector<OpenId>& used = uses[group[0]];
    if (group.size() == 1 && std::find(used.begin(), used.end(), group[0]) == used.end()) {
      const ExprId solved = substitute(definitions[group[0]]);
      solution(open[group[0]]) = solved;
      continue;
    }
    std::vector<LetterId> members;
    Recursion::Definitions own;
    for (const OpenId member : group) {
      members.push_back(open[member]);
      own[open[member]] = definitions[member];
    }
    Recursion(*this, members, std::move(own)).solve();
  }
  return substitute(expr);
}

}  // namespace hedge::xslt
