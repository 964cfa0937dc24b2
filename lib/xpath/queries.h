// What an XPath expression can select in the valid documents of a schema.
//
// An answer that rests on an example has been confirmed by validating it and evaluating the
// expression on it; the opposite answer is a proof.
#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "compare/inclusion.h"
#include "xpath/types.h"

namespace hedge::xpath {

class ValidDocuments;
struct Interests;
struct Outcome;

enum class Verdict : std::uint8_t { kYes, kNo, kUndecided };

struct Answer {
  Verdict verdict = Verdict::kUndecided;
  std::string witness;
  std::string path;  // Of the node in the witness that shows it, if one does.
  std::vector<Diagnostic> remarks;
};

// The verdict `if_found` if there is a document, its opposite if there is none, and otherwise why
// not, as seen from `position`.
Answer to_answer(Outcome outcome, Verdict if_found, const SourcePosition& position);

// The prefixes that `schema` uses and `xsi`, followed by `own`, which prevail. The empty prefix is
// bound to no namespace unless `own` has it.
std::vector<schema::PrefixBinding> prefixes_of(const schema::Schema& schema,
                                               const std::vector<schema::PrefixBinding>& own);

// If no element or attribute is declared with `name`: a remark on what may have been meant.
std::string advice_on_name(const ExpandedName& name, std::string_view noun,
                           const SortedSet<ExpandedName>& declared);

class Queries {
 public:
  // The empty prefix gives the namespace of element names without one. `context` selects the nodes
  // at which expressions start; if it is empty, that is the document node. Throws AccessError
  // if the schema lacks `options.root`.
  Queries(schema::Schema schema, compare::Options options,
          const std::vector<schema::PrefixBinding>& prefixes, std::string_view context,
          Budget& budget);
  ~Queries();

  // Throws SyntaxError.
  TypedExpression read(std::string_view text, const SourcePosition& start);

  // Can it select a node, or, if it is no node-set, be true?
  Answer can_select(const TypedExpression& expression);
  // Does `outer` always select all that `inner` does?
  Answer is_contained(const TypedExpression& inner, const TypedExpression& outer);

 private:
  ValidDocuments& documents_for(const Interests& interests);
  Answer find_selection(const TypedExpression& expression);
  void explain_emptiness(const TypedExpression& expression, std::vector<Diagnostic>& remarks);
  std::size_t first_dead_step(TypedExpression expression);

  schema::Schema schema_;
  compare::Options options_;
  Budget& budget_;
  Prefixes prefixes_;
  TypedExpression context_;
  std::array<std::unique_ptr<ValidDocuments>, 2> documents_;  // By DefaultXmlns.
  ValidDocuments* latest_documents_ = nullptr;
};

}  // namespace hedge::xpath
