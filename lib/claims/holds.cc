#include "claims/holds.h"

#include <algorithm>

#include "claims/counting.h"
#include "claims/evaluation.h"
#include "claims/refuter.h"
#include "xpath/search.h"

namespace hedge::claims {
namespace {

using schema::NameClass;
using xpath::NodeKind;
using xpath::Outcome;

xpath::Interests interests_of(const Claim& claim) {
  xpath::Interests interests;
  for (const Pattern& pattern : claim.patterns) {
    if (pattern.uri) {
      interests.names.insert({*pattern.uri, pattern.local});
    } else if (!pattern.local.empty()) {
      interests.local_names.insert(pattern.local);
    }
    if (!pattern.is_attribute) continue;
    interests.attributes =
        interests.attributes |
        (pattern.uri ? NameClass::of({*pattern.uri, pattern.local}) : NameClass::any());
  }
  interests.sees_order = std::any_of(claim.parts.begin(), claim.parts.end(), [](const Part& part) {
    return part.kind == Part::Kind::kBefore || part.kind == Part::Kind::kJustBefore;
  });
  return interests;
}

Outcome refute_sentence(const Claim& claim, xpath::ValidDocuments& documents, Budget& budget) {
  constexpr Count kMostEvaluationSteps = 100'000'000;
  const Sentence sentence(claim, budget);
  Refuter refuter(sentence, budget);
  return find_document(documents, refuter, interests_of(claim), [&](const xpath::Tree& tree) {
    return !(evaluation_cost(claim, tree) <= kMostEvaluationSteps ? is_true(claim, tree, budget)
                                                                  : sentence.accepts(tree));
  });
}

Outcome refute_counts(const Claim& claim, xpath::ValidDocuments& documents, Budget& budget) {
  const xpath::Interests interests = interests_of(claim);
  xpath::Hunt hunt(documents, interests,
                   [&](const xpath::Tree& tree) { return !is_true(claim, tree, budget); });
  if (Outcome first = hunt.try_smallest_document(); first.kind == Outcome::Kind::kFound)
    return first;
  return hunt.run([&](xpath::Alphabet& alphabet) {
    const std::optional<xpath::Draft> draft = draft_against_counts(claim, alphabet);
    return draft ? hunt.confirm(*draft) : Outcome{Outcome::Kind::kNone};
  });
}

// Otherwise a wildcard for other namespaces would offer a namesake of every element. Returns the
// warnings, since a slip in a name makes many a claim true.
std::vector<Diagnostic> resolve_names(Claim& claim, const xpath::ValidDocuments& documents) {
  const SortedSet<ExpandedName> elements = documents.names(NodeKind::kElement);
  const SortedSet<ExpandedName> attributes = documents.names(NodeKind::kAttribute);
  std::vector<Diagnostic> warnings;
  for (Pattern& pattern : claim.patterns) {
    if (pattern.local.empty()) continue;
    const SortedSet<ExpandedName>& declared = pattern.is_attribute ? attributes : elements;
    std::vector<ExpandedName> meant = declared.values();
    std::erase_if(meant, [&](const ExpandedName& name) { return !pattern.matches(name); });
    if (meant.size() == 1) pattern.uri = meant.front().uri;
    if (!meant.empty()) continue;
    warnings.push_back(
        {Severity::kWarning, pattern.position, "undeclared-name",
         xpath::advice_on_name({pattern.uri.value_or(""), pattern.local},
                               pattern.is_attribute ? "attribute" : "element", declared)});
  }
  return warnings;
}

}  // namespace

xpath::Answer holds(const schema::Schema& schema, Claim claim, const compare::Options& options,
                    Budget& budget) {
  xpath::ValidDocuments documents(schema, options, xpath::DefaultXmlns::kWritten, budget);
  const std::vector<Diagnostic> warnings = resolve_names(claim, documents);
  xpath::Answer answer =
      to_answer(claim.is_about_counts() ? refute_counts(claim, documents, budget)
                                        : refute_sentence(claim, documents, budget),
                xpath::Verdict::kNo, claim.start);
  answer.remarks.insert(answer.remarks.end(), warnings.begin(), warnings.end());
  return answer;
}

}  // namespace hedge::claims
