#include "xslt/words.h"

#include <algorithm>
#include <map>
#include <unordered_map>

#include "base/sorted_set.h"
#include "word/derivative.h"
#include "word/occurrences.h"

// Walks over expressions recurse, as far as the store's limit on nesting allows.
namespace hedge::xslt {
namespace {

Count fewer(Count count, Count by) {
  return count == kUnbounded ? kUnbounded : count - std::min(count, by);
}

class Rewriter {
 public:
  Rewriter(Words& words, const LetterTest& wanted, End end, const Around& images)
      : words_(words),
        wanted_(wanted),
        end_(end),
        images_(images),
        counts_(words, {wanted}),
        before_(
            words, words,
            [this](LetterId own) { return wanted_(own) ? kNothing : image(images_.before, own); }),
        after_(words, words, [this](LetterId own) { return image(images_.after, own); }),
        either_(words, words, [this](LetterId own) {
          return words_.choice(before_(words_.letter(own)), after_(words_.letter(own)));
        }) {}

  ExprId operator()(ExprId expr) {
    if (counts_.range(expr).max == 0) return kNothing;
    const bool is_unchanged = !images_.before && !images_.at && !images_.after;
    if (is_unchanged && counts_.range(expr).min > 0) return expr;
    if (const auto known = done_.find(expr); known != done_.end()) return known->second;
    words_.budget().tick();
    const ExprId result = rewrite(expr);
    return done_[expr] = result;
  }

 private:
  ExprId image(const LetterMap& map, LetterId letter) {
    return map ? map(letter) : words_.letter(letter);
  }

  ExprId chain(ExprId nearer, ExprId farther) {
    return end_ == End::kFront ? words_.sequence(nearer, farther)
                               : words_.sequence(farther, nearer);
  }

  ExprId rewrite(ExprId expr) {
    std::vector<ExprId> parts = words_.parts(expr);
    switch (words_.op(expr)) {
      case word::Op::kLetter: return image(images_.at, words_.letter_of(expr));
      case word::Op::kSequence: return rewrite_sequence(std::move(parts));
      case word::Op::kInterleave: return rewrite_interleave(parts);
      case word::Op::kRepeat: return rewrite_repeat(parts[0], words_.bounds(expr));
      default:
        for (ExprId& option : parts) option = (*this)(option);
        return words_.choice(parts);
    }
  }

  ExprId rewrite_sequence(std::vector<ExprId> items) {
    if (end_ == End::kFront) std::reverse(items.begin(), items.end());
    ExprId found = kNothing;
    ExprId beyond = kEmptyWord;
    for (const ExprId item : items) {
      found = words_.choice(chain((*this)(item), beyond), chain(before_(item), found));
      beyond = chain(after_(item), beyond);
    }
    return found;
  }

  ExprId rewrite_interleave(const std::vector<ExprId>& parts) {
    std::vector<ExprId> others;
    others.reserve(parts.size());
    for (const ExprId part : parts) others.push_back(either_(part));
    std::vector<ExprId> options;
    for (std::size_t index = 0; index < parts.size(); ++index) {
      const ExprId other = std::exchange(others[index], (*this)(parts[index]));
      options.push_back(words_.interleave(others));
      others[index] = other;
    }
    return words_.choice(options);
  }

  ExprId rewrite_repeat(ExprId body, Bounds rounds) {
    constexpr Count kMostUnrolled = 8;
    const ExprId skipped = before_(body);
    const ExprId found = (*this)(body);
    const auto after_skipping = [&](Bounds skips) {
      const Bounds left{fewer(rounds.min, add_counts(skips.max, 1)),
                        fewer(rounds.max, skips.min + 1)};
      return chain(words_.repeat(skipped, skips), chain(found, words_.repeat(after_(body), left)));
    };
    if (skipped == kNothing || skipped == kEmptyWord) return after_skipping({0, 0});
    const Count unrolled = rounds.max == kUnbounded ? fewer(rounds.min, 1) : rounds.max;
    if (unrolled <= kMostUnrolled) {
      ExprId all = rounds.max == kUnbounded ? after_skipping({unrolled, kUnbounded}) : kNothing;
      for (Count skips = 0; skips < unrolled; ++skips) {
        all = words_.choice(all, after_skipping({skips, skips}));
      }
      return all;
    }
    // Either the order or the number of rounds must go. Short rounds have little order to lose.
    if (words_.count(body, any_letter).min > 1) return after_skipping({0, fewer(rounds.max, 1)});
    return words_.interleave(
        found, words_.repeat(either_(body), {fewer(rounds.min, 1), fewer(rounds.max, 1)}));
  }

  Words& words_;
  const LetterTest& wanted_;
  End end_;
  const Around& images_;
  word::Occurrences counts_;
  word::Substitution before_;  // Leaves only the words without a wanted letter.
  word::Substitution after_;
  word::Substitution either_;
  std::unordered_map<ExprId, ExprId> done_;
};

class Remainders {
 public:
  Remainders(Words& words, const LetterTest& wanted, End end)
      : words_(words), counts_(words, {wanted}), end_(end) {}

  ExprId operator()(ExprId expr) {
    if (counts_.range(expr).max == 0) return kNothing;
    if (const auto known = done_.find(expr); known != done_.end()) return known->second;
    const word::Op op = words_.op(expr);
    if (op == word::Op::kLetter) return kEmptyWord;
    if (op == word::Op::kInterleave)
      return words_.repeat(words_.any_of(expr), {0, fewer(words_.count(expr, any_letter).max, 1)});
    ExprId found = kNothing;
    for (const ExprId part : parts_of(expr)) {
      if (op == word::Op::kSequence) found = words_.sequence(found, turned(part));
      found = words_.choice(found, (*this)(part));
    }
    if (op == word::Op::kRepeat) {
      found = words_.sequence(
          found, words_.repeat(turned(words_.body(expr)), {0, fewer(words_.bounds(expr).max, 1)}));
    }
    return done_[expr] = found;
  }

 private:
  [[nodiscard]] std::vector<ExprId> parts_of(ExprId expr) const {
    std::vector<ExprId> parts = words_.parts(expr);
    if (end_ == End::kFront) std::reverse(parts.begin(), parts.end());
    return parts;
  }

  ExprId turned(ExprId expr) {
    const word::Op op = words_.op(expr);
    if (end_ == End::kBack || op <= word::Op::kLetter) return expr;
    if (const auto known = turned_.find(expr); known != turned_.end()) return known->second;
    std::vector<ExprId> parts = parts_of(expr);
    for (ExprId& part : parts) part = turned(part);
    return turned_[expr] = op == word::Op::kRepeat ? words_.repeat(parts[0], words_.bounds(expr))
                                                   : words_.join(op, parts);
  }

  Words& words_;
  word::Occurrences counts_;
  End end_;
  std::unordered_map<ExprId, ExprId> done_;
  std::unordered_map<ExprId, ExprId> turned_;
};

class Simplifier {
 public:
  explicit Simplifier(Words& words) : words_(words) {}

  ExprId operator()(ExprId expr) {
    const word::Op op = words_.op(expr);
    if (op <= word::Op::kLetter) return expr;
    if (const auto known = done_.find(expr); known != done_.end()) return known->second;
    words_.budget().tick();
    std::vector<ExprId> parts = words_.parts(expr);
    for (ExprId& part : parts) part = (*this)(part);
    if (op != word::Op::kRepeat) return done_[expr] = words_.join(op, without_absorbed(op, parts));
    const Bounds rounds = words_.bounds(expr);
    const bool is_free =
        rounds.min <= 1 && rounds.max == kUnbounded && alone(parts[0]) == letters(parts[0]);
    const ExprId body = is_free ? words_.any_of(parts[0]) : parts[0];
    return done_[expr] = words_.repeat(body, rounds);
  }

 private:
  using Letters = SortedSet<LetterId>;

  const Letters& letters(ExprId expr) {
    const auto [entry, is_new] = letters_.try_emplace(expr);
    if (is_new) entry->second = Letters(words_.letters(expr));
    return entry->second;
  }

  // The letters that are words by themselves.
  const Letters& alone(ExprId expr) {
    if (const auto known = alone_.find(expr); known != alone_.end()) return known->second;
    const word::Op op = words_.op(expr);
    if (op <= word::Op::kLetter) return letters(expr);
    const std::vector<ExprId> parts = words_.parts(expr);
    const auto needed = std::count_if(parts.begin(), parts.end(),
                                      [&](ExprId part) { return !words_.nullable(part); });
    std::vector<LetterId> found;
    for (const ExprId part : parts) {
      const bool can_stand_alone =
          op == word::Op::kRepeat
              ? words_.bounds(expr).min <= 1
              : op == word::Op::kChoice || needed == (words_.nullable(part) ? 0 : 1);
      if (!can_stand_alone) continue;
      const Letters& own = alone(part);
      found.insert(found.end(), own.begin(), own.end());
    }
    return alone_[expr] = Letters(std::move(found));
  }

  bool absorbs(ExprId star, ExprId other, word::Op op) {
    return words_.op(star) == word::Op::kRepeat && words_.bounds(star) == Bounds{0, kUnbounded} &&
           (op == word::Op::kChoice || words_.nullable(other)) &&
           letters(other).is_subset_of(alone(star)) && alone(star) == letters(star);
  }

  // A part may be absorbed by its neighbours in a sequence, and by any part nearby elsewhere.
  std::vector<ExprId> without_absorbed(word::Op op, const std::vector<ExprId>& parts) {
    const std::ptrdiff_t reach = op == word::Op::kSequence ? 1 : 8;
    std::vector<ExprId> kept;
    for (const ExprId part : parts) {
      const auto rivals = kept.end() - std::min(std::ssize(kept), reach);
      if (std::any_of(rivals, kept.end(), [&](ExprId own) { return absorbs(own, part, op); }))
        continue;
      while (!kept.empty() && absorbs(part, kept.back(), op)) kept.pop_back();
      kept.push_back(part);
    }
    return kept;
  }

  Words& words_;
  std::unordered_map<ExprId, ExprId> done_;
  std::unordered_map<ExprId, Letters> letters_;
  std::unordered_map<ExprId, Letters> alone_;
};

class Separator {
 public:
  using Alternatives = std::map<ExprId, ExprId>;  // The picked half by the other.

  Separator(Words& words, const LetterTest& picked)
      : words_(words),
        picked_(words, words,
                [&](LetterId own) { return picked(own) ? words.letter(own) : kEmptyWord; }),
        rest_(words, words,
              [&](LetterId own) { return picked(own) ? kEmptyWord : words.letter(own); }) {}

  const Alternatives& operator()(ExprId expr) {
    if (const auto known = done_.find(expr); known != done_.end()) return known->second;
    words_.budget().tick();
    Alternatives found = picked_(expr) == kEmptyWord || rest_(expr) == kEmptyWord
                             ? Alternatives()
                             : take_apart(expr);
    if (found.empty()) found[rest_(expr)] = picked_(expr);
    return done_[expr] = std::move(found);
  }

 private:
  static constexpr std::size_t kMostAlternatives = 256;

  void add(Alternatives& all, ExprId rest, ExprId picked) {
    ExprId& known = all.try_emplace(rest, kNothing).first->second;
    known = words_.choice(known, picked);
  }

  // Empty if the halves are to be taken as independent.
  Alternatives take_apart(ExprId expr) {
    const word::Op op = words_.op(expr);
    if (op == word::Op::kRepeat && words_.bounds(expr).max > 1) return {};
    Alternatives all;
    if (op != word::Op::kChoice) all[kEmptyWord] = kEmptyWord;
    const std::vector<ExprId> parts = words_.parts(expr);
    for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
      if (op == word::Op::kChoice || op == word::Op::kRepeat) {
        for (const auto& [rest, picked] : (*this)(*part)) add(all, rest, picked);
        continue;
      }
      for (const auto& [later_rest, later_picked] : std::exchange(all, {})) {
        for (const auto& [rest, picked] : (*this)(*part)) {
          add(all, words_.join(op, std::vector{rest, later_rest}),
              words_.join(op, std::vector{picked, later_picked}));
        }
      }
      if (all.size() > kMostAlternatives) return {};
    }
    return all;
  }

  Words& words_;
  word::Substitution picked_;
  word::Substitution rest_;
  std::unordered_map<ExprId, Alternatives> done_;
};

}  // namespace

ExprId Words::map(ExprId expr, const LetterMap& image) {
  budget_.tick();
  return word::Substitution(*this, *this, image)(expr);
}

ExprId Words::only(ExprId expr, const LetterTest& kept) {
  return map(expr, [&](LetterId own) { return kept(own) ? letter(own) : kEmptyWord; });
}

ExprId Words::with(ExprId expr, const LetterTest& wanted) {
  return around(expr, wanted, End::kFront, {});
}

ExprId Words::without(ExprId expr, const LetterTest& banned) {
  return map(expr, [&](LetterId own) { return banned(own) ? kNothing : letter(own); });
}

ExprId Words::around(ExprId expr, const LetterTest& wanted, End end, const Around& images) {
  return Rewriter(*this, wanted, end, images)(expr);
}

ExprId Words::beyond(ExprId expr, const LetterTest& wanted, End end) {
  return Remainders(*this, wanted, end)(expr);
}

ExprId Words::simplified(ExprId expr) { return Simplifier(*this)(expr); }

ExprId Words::any_of(ExprId expr) {
  std::vector<ExprId> options;
  for (const LetterId own : letters(expr)) options.push_back(letter(own));
  return choice(options);
}

ExprId Words::shuffled(ExprId expr) {
  const Bounds length = count(expr, any_letter);
  return length.max <= 1 ? expr : repeat(any_of(expr), length);
}

std::vector<Halves> Words::separate(ExprId expr, const LetterTest& picked) {
  std::vector<Halves> found;
  if (expr == kNothing) return found;
  Separator separator(*this, picked);
  for (const auto& [rest, own] : separator(expr)) found.push_back({own, rest});
  return found;
}

std::size_t Words::size_of(ExprId expr) const {
  using SeenId = Id<struct SeenTag>;
  Interner<SeenId, ExprId> seen;
  seen.intern(expr);
  for (std::size_t next = 0; next < seen.size(); ++next) {
    for (const ExprId operand : operands(seen[SeenId(next)])) seen.intern(operand);
  }
  return seen.size();
}

Bounds Words::count(ExprId expr, const LetterTest& counted) {
  return word::Occurrences(*this, {counted}).range(expr);
}

bool Words::mentions(ExprId expr, const LetterTest& wanted) const {
  const std::vector<LetterId> all = letters(expr);
  return std::any_of(all.begin(), all.end(), wanted);
}

std::vector<LetterId> Words::outermost_letters(ExprId expr, End end) {
  return letters(
      around(expr, any_letter, end, {.after = [](LetterId /*letter*/) { return kEmptyWord; }}));
}

bool Words::can_precede(ExprId expr, const LetterTest& earlier, const LetterTest& later) {
  const LetterId first(0);
  const LetterId second(1);
  const ExprId outline = map(expr, [&](LetterId own) {
    return earlier(own) ? letter(first) : later(own) ? letter(second) : kEmptyWord;
  });
  const LetterMap erase = [](LetterId /*letter*/) { return kEmptyWord; };
  const ExprId following =
      around(outline, [&](LetterId own) { return own == first; }, End::kFront, {erase, erase, {}});
  return mentions(following, [&](LetterId own) { return own == second; });
}

}  // namespace hedge::xslt
