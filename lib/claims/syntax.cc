#include "claims/syntax.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/lexer.h"
#include "base/wording.h"

namespace hedge::claims {
namespace {

using Kind = Part::Kind;

struct Relation {
  std::string_view word;
  std::string_view second_word;
  Kind kind;
  bool is_reversed;
};

constexpr std::array<Relation, 8> kRelations{{
    {"child", "of", Kind::kChildOf, false},
    {"parent", "of", Kind::kChildOf, true},
    {"inside", "", Kind::kInside, false},
    {"contains", "", Kind::kInside, true},
    {"before", "", Kind::kBefore, false},
    {"after", "", Kind::kBefore, true},
    {"just", "before", Kind::kJustBefore, false},
    {"just", "after", Kind::kJustBefore, true},
}};

struct Comparison {
  std::string_view mark;
  Kind kind;
  bool is_reversed;
  bool is_negated;
};

constexpr std::array<Comparison, 6> kComparisons{{
    {"=", Kind::kEqual, false, false},
    {"!=", Kind::kEqual, false, true},
    {"<=", Kind::kLess, true, true},
    {">=", Kind::kLess, false, true},
    {"<", Kind::kLess, false, false},
    {">", Kind::kLess, true, false},
}};

class Parser : Lexer {
 public:
  Parser(std::string_view text, const NamespaceScope& scope, const SourceName& file, Budget& budget)
      : Lexer(text, file), scope_(scope), budget_(budget) {}

  Claim whole() && {
    claim_.start = position();
    claim_.top = sentence();
    if (!at_end()) fail_expecting(R"("and", "or", "implies", "iff" or the end of the claim)");
    if (first_comparison_ && !claim_.is_about_counts()) {
      throw LimitReached(*first_comparison_, "mixed-claim",
                         "a claim cannot have both counts and quantifiers; make two claims of it");
    }
    for (const Pattern& used : patterns_) claim_.patterns.add(used);
    return std::move(claim_);
  }

 private:
  PartId add(Part part) { return claim_.parts.add(std::move(part)); }
  PartId negation(PartId operand) { return add({Kind::kNot, {operand}}); }
  PartId junction(Kind kind, std::vector<PartId> operands) {
    std::erase(operands, PartId());
    return operands.size() == 1 ? operands.front() : add({kind, std::move(operands)});
  }

  PartId sentence() {
    const NestingGuard guard(budget_, position());
    const PartId left = disjunction();
    if (accept_keyword("implies")) return junction(Kind::kOr, {negation(left), sentence()});
    return accept_keyword("iff") ? add({Kind::kIff, {left, sentence()}}) : left;
  }

  PartId disjunction() {
    std::vector<PartId> options;
    do {
      std::vector<PartId> conjuncts{unit()};
      while (accept_keyword("and")) conjuncts.push_back(unit());
      options.push_back(junction(Kind::kAnd, std::move(conjuncts)));
    } while (accept_keyword("or"));
    return junction(Kind::kOr, std::move(options));
  }

  PartId unit() {
    const NestingGuard guard(budget_, position());
    if (accept_keyword("not")) return negation(unit());
    if (accept_keyword("every")) return negation(quantified(Body::kFails));
    if (accept_keyword("some")) return quantified(Body::kHolds);
    if (accept_keyword("no")) return negation(quantified(Body::kHolds));
    if (accept_mark("(")) {
      const PartId inner = sentence();
      expect_mark(")");
      return inner;
    }
    if (peek() == '$') {
      const PartId said = phrase(variable(Sort::kElement));
      if (!said.valid()) fail_expecting(R"(a phrase such as "is", "has", "inside" or "child of")");
      return said;
    }
    if (peek_name() == "count" || at_digit() || peek() == '-') return comparison();
    fail_expecting(R"("every", "some", "no", "not", "count", a number or a variable)");
  }

  // What there is an element or set for.
  enum class Body : std::uint8_t { kHolds, kFails };

  PartId quantified(Body wanted) {
    const PatternId name = peek() == '$' ? PatternId() : element_pattern();
    const std::size_t outer_scope = bound_.size();
    const VariableId own = claim_.variables.add(Sort::kElement);
    if (accept("$")) {
      const std::string_view written = word("the name of a variable");
      if (!name.valid() && written[0] >= 'A' && written[0] <= 'Z')
        claim_.variables[own] = Sort::kSet;
      bound_.emplace_back(written, own);
    }
    PartId restriction = claim_.variables[own] == Sort::kSet ? PartId() : phrase(own);
    PartId body = accept_mark(":") ? sentence() : std::exchange(restriction, PartId());
    if (wanted == Body::kFails) {
      if (!body.valid()) fail_expecting(R"(":" or a phrase such as "has" or "inside")");
      body = negation(body);
    }
    bound_.resize(outer_scope);
    return some(own, name, {restriction, body});
  }

  PartId some(VariableId own, PatternId name, std::vector<PartId> conditions) {
    if (name.valid()) {
      conditions.insert(conditions.begin(),
                        add({.kind = Kind::kIs, .first = own, .pattern = name}));
    }
    return add({Kind::kSome, {junction(Kind::kAnd, std::move(conditions))}, own});
  }

  // Something said of `subject`; invalid if nothing is.
  PartId phrase(VariableId subject) {
    const NestingGuard guard(budget_, position());
    if (accept_keyword("is"))
      return add({.kind = Kind::kIs, .first = subject, .pattern = element_pattern()});
    if (accept_keyword("has") || accept_keyword("with")) return has(subject);
    if (accept_keyword("lacks") || accept_keyword("without")) return negation(has(subject));
    if (accept_keyword("in")) return add({Kind::kIn, {}, subject, variable(Sort::kSet)});
    if (accept_mark("=")) return add({Kind::kSame, {}, subject, variable(Sort::kElement)});
    if (accept_mark("!="))
      return negation(add({Kind::kSame, {}, subject, variable(Sort::kElement)}));
    const Relation* found = relation();
    if (found == nullptr) return {};
    const auto related = [&](VariableId object) {
      return add({found->kind,
                  {},
                  found->is_reversed ? object : subject,
                  found->is_reversed ? subject : object});
    };
    if (peek() == '$') return related(variable(Sort::kElement));
    const PatternId name = element_pattern();
    const VariableId object = claim_.variables.add(Sort::kElement);
    return some(object, name, {related(object), phrase(object)});
  }

  const Relation* relation() {
    const std::string_view first = peek_name();
    std::vector<std::string> expected;
    for (const Relation& candidate : kRelations) {
      if (candidate.word != first) continue;
      if (expected.empty()) accept_keyword(first);
      if (candidate.second_word.empty() || accept_keyword(candidate.second_word)) return &candidate;
      expected.push_back(quote(candidate.second_word));
    }
    if (!expected.empty()) fail_expecting(list_of(expected, "or"));
    return nullptr;
  }

  PartId has(VariableId subject) {
    if (peek() != '@') fail_expecting("an attribute, such as @id");
    return add({.kind = Kind::kHas, .first = subject, .pattern = pattern()});
  }

  VariableId variable(Sort sort) {
    const std::size_t start = offset();
    expect("$");
    const std::string_view written = word("the name of a variable");
    const auto binding = std::find_if(bound_.rbegin(), bound_.rend(),
                                      [&](const auto& own) { return own.first == written; });
    if (binding == bound_.rend()) {
      fail_at(start, fmt::format(R"(${} is not bound by "every", "some" or "no")", written));
    }
    if (claim_.variables[binding->second] != sort) {
      fail_at(start,
              fmt::format("${} is {}", written,
                          sort == Sort::kSet ? "an element, not a set" : "a set, not an element"));
    }
    return binding->second;
  }

  PatternId element_pattern() {
    if (peek() == '@') fail_expecting("the name of an element");
    return pattern();
  }

  PatternId pattern() {
    Pattern result{.position = position()};
    result.is_attribute = accept("@");
    if (accept_mark("*")) return patterns_.intern(std::move(result));
    const std::size_t start = offset();
    const std::optional<PrefixedName> written = split_qname(name(R"(a name or "*")"));
    if (!written) fail_at(start, "this is not a name");
    const std::optional<std::string_view> uri = scope_.uri_of(written->prefix);
    if (!uri) fail_at(start, fmt::format("the prefix {} is not declared", quote(written->prefix)));
    if (!uri->empty()) result.uri = *uri;
    if (result.is_attribute && written->prefix.empty()) result.uri = "";
    result.local = written->local;
    return patterns_.intern(std::move(result));
  }

  PartId comparison() {
    if (!first_comparison_) first_comparison_ = position();
    std::vector<Sum> sums{sum()};
    for (const Comparison& candidate : kComparisons) {
      if (!accept_mark(candidate.mark)) continue;
      sums.insert(candidate.is_reversed ? sums.begin() : sums.end(), sum());
      const PartId atom = add({.kind = candidate.kind, .sums = std::move(sums)});
      return candidate.is_negated ? negation(atom) : atom;
    }
    fail_expecting(R"(a comparison such as "=" or ">=")");
  }

  Sum sum() {
    Sum result;
    do {
      const bool is_subtracted = accept_mark("-");
      result.summands.push_back(product());
      if (is_subtracted) result.summands.back().factor *= -1;
    } while (accept_mark("+") || peek() == '-');
    if (accept_keyword("mod")) {
      const std::size_t start = offset();
      result.modulus = integer();
      if (result.modulus == 0) fail_at(start, "the modulus must be positive");
    }
    return result;
  }

  Summand product() {
    Summand result{1};
    do {
      if (at_digit()) {
        result.factor *= integer();
        continue;
      }
      if (result.counted.valid()) fail_expecting("a number, since counts cannot be multiplied");
      if (!accept_keyword("count")) fail_expecting(R"(a number or "count")");
      expect_mark("(");
      result.counted = path();
      expect_mark(")");
    } while (accept_mark("*"));
    return result;
  }

  PathId path() {
    Path steps;
    do {
      const bool is_next = !accept_mark("//") && accept_mark("/");
      steps.push_back({is_next ? PathStep::Depth::kNext : PathStep::Depth::kAny, pattern()});
    } while (peek() == '/' && !patterns_[steps.back().pattern].is_attribute);
    return claim_.paths.intern(std::move(steps));
  }

  [[nodiscard]] bool at_digit() const { return peek() >= '0' && peek() <= '9'; }

  arith::Integer integer() {
    if (!at_digit()) fail_expecting("a number");
    const std::string_view digits =
        take_while([](char byte) { return byte >= '0' && byte <= '9'; });
    skip();
    return *arith::Integer::parse(digits);
  }

  const NamespaceScope& scope_;
  Budget& budget_;
  Claim claim_;
  Interner<PatternId, Pattern> patterns_;
  std::vector<std::pair<std::string_view, VariableId>> bound_;
  std::optional<SourcePosition> first_comparison_;
};

}  // namespace

Claim parse(std::string_view text, const NamespaceScope& scope, const SourceName& file,
            Budget& budget) {
  return Parser(text, scope, file, budget).whole();
}

}  // namespace hedge::claims
