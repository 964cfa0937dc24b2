// The part of looking for a valid document with some property that does not depend on how the
// structure is found: IDs and keys, values to try, and confirmation.
//
// A search knows nothing of identity constraints and may guess at values, so finding no draft is a
// proof, but a draft counts only once its text is valid and passes a check of the property.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "validate/validator.h"
#include "xpath/draft.h"

namespace hedge::xpath {

// Whether the elements of a DTD are in the namespace of their defaulted `xmlns` attribute. A
// document may leave it out, and then they are in none.
enum class DefaultXmlns : std::uint8_t { kWritten, kLeftOut };

// The valid documents of a schema, made ready for any number of questions.
class ValidDocuments {
 public:
  // Throws AccessError if the schema lacks `options.root`. `options.namespaces` is not used.
  ValidDocuments(const schema::Schema& schema, const compare::Options& options, DefaultXmlns xmlns,
                 Budget& budget);
  ValidDocuments(const ValidDocuments&) = delete;
  ValidDocuments& operator=(const ValidDocuments&) = delete;

  // With expanded names.
  [[nodiscard]] const schema::Schema& schema() const { return grammar_.schema(); }
  // Those that it declares, of elements or of attributes.
  [[nodiscard]] SortedSet<ExpandedName> names(NodeKind kind) const;

 private:
  friend class Hunt;

  compare::Regard identity_;
  schema::Schema original_;
  std::optional<schema::ExpandedSchema> expanded_;
  compare::Spelling spelling_;
  compare::Vocabulary vocabulary_;
  compare::Grammar grammar_;
  compare::Builder builder_;
  std::optional<compare::Builder> builder_without_references_;
  validate::Validator structure_validator_;
  validate::Validator validator_;
};

struct Outcome {
  enum class Kind : std::uint8_t {
    kFound,
    kNone,         // Proved.
    kMisshapen,    // The draft does not have a valid structure.
    kBreaksRules,  // It breaks an identity constraint.
    kFailsCheck,   // It lacks the property.
  };

  Kind kind = Kind::kNone;
  std::string document;  // With kFound.
  std::string obstacle;  // What was wrong with the draft.

  [[nodiscard]] bool is_settled() const { return kind == Kind::kFound || kind == Kind::kNone; }
};

class Hunt {
 public:
  // Tells whether a document has the property.
  using Check = std::function<bool(const Tree&)>;
  // Finds drafts among the documents that the alphabet spells, and has them confirmed.
  using Search = std::function<Outcome(Alphabet&)>;

  Hunt(ValidDocuments& documents, const Interests& interests, Check check)
      : documents_(documents), interests_(interests), check_(std::move(check)) {}

  // With kFound, the last check was of the document.
  Outcome run(const Search& search);
  Outcome confirm(const Draft& draft);
  // These two are for when a search is hard. They prove nothing.
  Outcome try_smallest_document();
  Outcome try_random_documents();

 private:
  Outcome run_with_references_settled(const Search& search);
  Outcome try_draft(Draft draft);
  Outcome try_text(std::string text);
  void vary_values(compare::Document& document);

  ValidDocuments& documents_;
  const Interests& interests_;
  Check check_;
  std::size_t dice_ = 0;
};

}  // namespace hedge::xpath
