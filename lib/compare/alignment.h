// Brings two schemas to the same names, as the options and their languages demand.
#pragma once

#include <optional>

#include "compare/inclusion.h"
#include "compare/writer.h"

namespace hedge::compare {

class Alignment {
 public:
  // Throws AccessError if the old schema lacks the root that `options` name.
  Alignment(const schema::Schema& old_schema, const schema::Schema& new_schema,
            const Options& options);
  Alignment(const Alignment&) = delete;
  Alignment& operator=(const Alignment&) = delete;

  [[nodiscard]] const schema::Schema& old_schema() const { return *old_; }
  [[nodiscard]] const schema::Schema& new_schema() const { return *new_; }
  // How to write documents of old_schema() for the old schema as it was given.
  [[nodiscard]] const Spelling& spelling() const { return spelling_; }

 private:
  const schema::Schema* old_;
  const schema::Schema* new_;
  std::optional<schema::Schema> rooted_;
  std::optional<schema::ExpandedSchema> expanded_old_;
  std::optional<schema::ExpandedSchema> expanded_new_;
  std::optional<schema::Schema> mapped_;
  Spelling spelling_;
};

}  // namespace hedge::compare
