// The options that several commands take, and what they become in the library's terms.
#pragma once

#include <string>
#include <vector>

#include "common/command.h"
#include "hedge/hedge.h"

namespace hedge::cli {

inline constexpr Option kWitnessOption{"witness", "FILE", "write the witness there"};
inline constexpr Option kFailOnWarningOption{"fail-on-warning", "", "count a warning as an error"};
inline constexpr Option kIgnoreXsiTypeOption{"ignore-xsi-type", "",
                                             "consider only documents that carry no xsi:type"};
inline constexpr Option kIgnoreIdentityOption{"ignore-identity", "",
                                              "leave out ID, IDREF, ENTITY and key constraints"};
inline constexpr Option kIncludeOption{
    .name = "include",
    .value = "PATTERN",
    .help = "the file names to take from folders, instead of *.xml and *.xml.gz",
    .repeat = Repeat::kMany};

constexpr Option format_option(std::string_view choices) {
  return {.name = "format", .value = "FORMAT", .help = "how to report", .choices = choices};
}

// `own`, followed by the options of every command that loads schemas.
std::vector<Option> with_schema_options(std::vector<Option> own);
// The same, and those of the comparisons.
std::vector<Option> with_compare_options(std::vector<Option> own);

LoadOptions load_options(const Arguments& arguments);
CompareOptions compare_options(const Arguments& arguments);
// The part that `load` settles. The user's own documents are trusted.
ValidationOptions validation_options(const LoadOptions& load);

// `-` is standard input.
Input input_called(const std::string& name);
std::vector<Input> inputs_called(const std::vector<std::string>& names);
// Each folder is replaced by the documents in it.
std::vector<std::string> with_folders_listed(const std::vector<std::string>& names,
                                             const Arguments& arguments);

struct SchemaPair {
  Schema old_schema;
  Schema new_schema;
};

// With all their roots, since the question takes --root.
SchemaPair load_pair(const std::vector<std::string>& names, LoadOptions options);

}  // namespace hedge::cli
